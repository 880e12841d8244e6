import { type BraggCurve, CURVE_STEP_MM } from '../../machine/bragg-curve';
import { residualEnergyMeV } from '../../machine/range-energy';
import { waterKernelAt } from '../../machine/water-kernels';
import { clamp, interpolate } from '../../numbers';
import type { LayerGeometry } from '../../raytrace/layer-geometry';
import { crossSectionsPerMm } from '../monte-carlo/nuclear';

/** The projected angle at which a proton leaves the range shifter after a nuclear event there, in radians. */
const NUCLEAR_ANGLE = 0.2;
/**
 * The halos from the patient and from the range shifter are merged into one Gaussian. It gives the right dose in the
 * middle of a Gaussian field with this sigma, which is about 8 cm wide.
 */
const FIELD_MM2 = 35 ** 2;
/** The distance from the skin over the WET. It is kept between that of bone and of lung, and the reach allows for some lung. */
const [LEAST_STRETCH, TYPICAL_STRETCH, GREATEST_STRETCH] = [0.7, 1.3, 3];
/** A halo is followed to this many sigmas beyond the spots, and at most this far. */
const [REACH_SIGMAS, GREATEST_REACH_MM] = [2.5, 90];

/** The split of a layer's dose into a core and a wide halo of protons that have had a nuclear event. */
export class Halo {
  /** The depth dose of each of the two. They add up to the beam's. */
  readonly curves: Record<'core' | 'halo', BraggCurve>;
  readonly reachMm: number;
  /** These two are sampled as the curves are. */
  private readonly ofPatientMm2: Float64Array;
  private readonly shifterShares: Float64Array;

  constructor(private readonly beam: LayerGeometry) {
    const { curve, energyMeV, rangeShifterMm, rangeShifterDistanceMm } = beam;
    const enteringMm = Math.max(CURVE_STEP_MM, curve.rangeMm - rangeShifterMm);
    const [whole, inPatient] = [energyMeV, residualEnergyMeV(enteringMm)].map(waterKernelAt);
    const { hydrogen, oxygen, inelastic } = crossSectionsPerMm(residualEnergyMeV((curve.rangeMm + enteringMm) / 2));
    // At the skin, all dose but that of the untouched protons is the range shifter's halo. At the end of the range, only
    // protons that oxygen has scattered are left of it, and half of those have stopped short, since they fly aslant.
    const untouched = Math.exp(-rangeShifterMm * (hydrogen + oxygen + inelastic));
    const builtUp = interpolate(whole.rangeShares, whole.doseFactors, rangeShifterMm / curve.rangeMm);
    const atSkin = rangeShifterMm > 0 ? Math.max(0, 1 - (untouched * inPatient.doseFactors[0]) / builtUp) : 0;
    const atEnd = (1 - Math.exp(-rangeShifterMm * oxygen)) / 2;

    [this.ofPatientMm2, this.shifterShares] = [curve.mevPerMm.slice(), curve.mevPerMm.slice()];
    const halo = curve.mevPerMm.map((mevPerMm, step) => {
      const along = clamp((step * CURVE_STEP_MM - rangeShifterMm) / enteringMm, 0, 1);
      const ofShifter = atSkin + along * (atEnd - atSkin);
      const share = ofShifter + (1 - ofShifter) * interpolate(inPatient.rangeShares, inPatient.haloShares, along);
      this.ofPatientMm2[step] = interpolate(inPatient.rangeShares, inPatient.haloSigmasMm, along) ** 2;
      this.shifterShares[step] = share > 0 ? ofShifter / share : 0;
      return share * mevPerMm;
    });
    const core = curve.mevPerMm.map((mevPerMm, step) => mevPerMm - halo[step]);
    this.curves = { core: { ...curve, mevPerMm: core }, halo: { ...curve, mevPerMm: halo } };
    const middleMm2 = this.varianceMm2(enteringMm / 2, (TYPICAL_STRETCH * enteringMm) / 2, rangeShifterDistanceMm);
    this.reachMm = Math.min(GREATEST_REACH_MM, REACH_SIGMAS * Math.sqrt(middleMm2));
  }

  /**
   * Returns the variance that the halo has beyond the core's, at a WET in the patient, a distance from the skin and one from
   * the range shifter. The halo grows with the distance, so it is wider in lung than at the same WET in water.
   */
  varianceMm2(depthMm: number, pathMm: number, pastShifterMm: number): number {
    const step = Math.min(this.ofPatientMm2.length - 1, ((this.beam.rangeShifterMm + depthMm) / CURVE_STEP_MM) | 0);
    const share = this.shifterShares[step];
    const ofShifterMm2 = (NUCLEAR_ANGLE * pastShifterMm) ** 2;
    const stretch = clamp(pathMm / (depthMm + CURVE_STEP_MM), LEAST_STRETCH, GREATEST_STRETCH);
    const ofPatientMm2 = stretch * stretch * this.ofPatientMm2[step];
    return 1 / ((1 - share) / (ofPatientMm2 + FIELD_MM2) + share / (ofShifterMm2 + FIELD_MM2)) - FIELD_MM2;
  }
}
