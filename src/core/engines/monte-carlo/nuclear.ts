import { interpolate } from '../../numbers';
import type { Random } from '../../numerics/random';
import { type Proton, turned } from './proton';

/** Nuclear events in water. The cross-sections and the elastic events are those of Fippel and Soukup 2004. */

export const PROTON_MASS_MEV = 938.272;
const OXYGEN_MASS_MEV = 14_895.1;
const [LEAST_ELASTIC_MEV, LEAST_INELASTIC_MEV] = [10, 7];
/** Below this energy, the elastic cross-section of oxygen is taken as constant. */
const OXYGEN_PLATEAU_MEV = 50;
/** An emitted proton with less energy has a range under 0.1 mm, and is absorbed on the spot. */
const LEAST_FOLLOWED_MEV = 2;
/**
 * The fractions of a proton's energy that an inelastic event on oxygen gives to protons and deuterons, and to alpha
 * particles and recoils. They are the means of the spectra in ICRU Report 63.
 */
const ENERGY_SHARES = {
  energiesMeV: [15, 30, 50, 100, 150, 200, 250],
  light: [0.345, 0.39, 0.463, 0.534, 0.582, 0.607, 0.633],
  heavy: [0.174, 0.187, 0.137, 0.101, 0.081, 0.071, 0.064],
};
/** Each particle takes a random number to this power of the energy that is left, which gives that report's mean range. */
const SPECTRUM_EXPONENT = 0.7;
/** Above this energy, the angles of the emitted particles depend only on their fraction of the energy (Kalbach 1988). */
const ANGLE_PLATEAU_MEV = 130;

/** What is left of a proton after a nuclear event. The energies add up to the proton's. */
export interface Products {
  readonly protons: readonly Proton[];
  /** The energy of recoils and heavy fragments, which is absorbed on the spot. */
  readonly localMeV: number;
  /** The energy that gives no dose: that of neutrons and photons, and the binding energy. */
  readonly lostMeV: number;
}

/** Returns the number of elastic events on hydrogen and on oxygen, and of inelastic events, in 1 mm of water. */
export function crossSectionsPerMm(energyMeV: number): { hydrogen: number; oxygen: number; inelastic: number } {
  const heldMeV = Math.max(OXYGEN_PLATEAU_MEV, energyMeV);
  const isElastic = energyMeV >= LEAST_ELASTIC_MEV;
  const resonance = 1.64 * (energyMeV - 7.9) * Math.exp(-0.064 * energyMeV + 7.85 / energyMeV);
  return {
    hydrogen: isElastic ? 0.1 * (0.315 * energyMeV ** -1.126 + 3.78e-6 * energyMeV) : 0,
    oxygen: isElastic ? 0.1 * (1.88 / heldMeV + 4e-5 * heldMeV - 0.01475) : 0,
    inelastic: energyMeV >= LEAST_INELASTIC_MEV ? 1e-4 * (resonance + 9.86) : 0,
  };
}

/** Draws the kind of event by the cross-sections, and then its products. */
export function nuclearEvent(proton: Proton, random: Random): Products {
  const { hydrogen, oxygen, inelastic } = crossSectionsPerMm(proton.energyMeV);
  const draw = random() * (hydrogen + oxygen + inelastic);
  return (draw < hydrogen ? onHydrogen : draw < hydrogen + oxygen ? onOxygen : inelasticEvent)(proton, random);
}

/** The scattering is isotropic in the centre of mass, so all splits of the energy are equally likely. */
function onHydrogen(proton: Proton, random: Random): Products {
  const { energyMeV } = proton;
  const [share, azimuth] = [random(), 2 * Math.PI * random()];
  const protons = [share, 1 - share].map((own, side) => {
    const ownMeV = own * energyMeV;
    const cosine = Math.sqrt((own * (energyMeV + 2 * PROTON_MASS_MEV)) / (ownMeV + 2 * PROTON_MASS_MEV));
    return turned(proton, cosine, azimuth + side * Math.PI, ownMeV);
  });
  return { protons, localMeV: 0, lostMeV: 0 };
}

function onOxygen(proton: Proton, random: Random): Products {
  const { energyMeV } = proton;
  const momentumSquared = (ofMeV: number, massMeV: number): number => ofMeV * (ofMeV + 2 * massMeV);
  const before = momentumSquared(energyMeV, PROTON_MASS_MEV);
  const greatestMeV =
    (2 * OXYGEN_MASS_MEV * before) / ((PROTON_MASS_MEV + OXYGEN_MASS_MEV) ** 2 + 2 * OXYGEN_MASS_MEV * energyMeV);
  const meanMeV = 0.65 * Math.exp(-0.0013 * energyMeV) - 0.71 * Math.exp(-0.0177 * energyMeV);
  const recoilMeV = -meanMeV * Math.log(1 - random() * (1 - Math.exp(-greatestMeV / meanMeV)));
  const after = momentumSquared(energyMeV - recoilMeV, PROTON_MASS_MEV);
  const cosine = (before + after - momentumSquared(recoilMeV, OXYGEN_MASS_MEV)) / (2 * Math.sqrt(before * after));
  const protons = [turned(proton, cosine, 2 * Math.PI * random(), energyMeV - recoilMeV)];
  return { protons, localMeV: recoilMeV, lostMeV: 0 };
}

/** Deuterons are followed as if they were protons. */
function inelasticEvent(proton: Proton, random: Random): Products {
  const { energyMeV } = proton;
  const { energiesMeV, light, heavy } = ENERGY_SHARES;
  const heavyShare = interpolate(energiesMeV, heavy, energyMeV);
  const protonChance = interpolate(energiesMeV, light, energyMeV) / (1 - heavyShare);
  const protons: Proton[] = [];
  let [leftMeV, localMeV, lostMeV] = [(1 - heavyShare) * energyMeV, heavyShare * energyMeV, 0];
  while (leftMeV > 0) {
    const emittedMeV = leftMeV > LEAST_FOLLOWED_MEV ? leftMeV * random() ** SPECTRUM_EXPONENT : leftMeV;
    leftMeV -= emittedMeV;
    if (random() >= protonChance) lostMeV += emittedMeV;
    else if (emittedMeV <= LEAST_FOLLOWED_MEV) localMeV += emittedMeV;
    else {
      const cosine = emissionCosine(emittedMeV / energyMeV, energyMeV, random);
      protons.push(turned(proton, cosine, 2 * Math.PI * random(), emittedMeV));
    }
  }
  return { protons, localMeV, lostMeV };
}

/** Draws from Kalbach's distribution exp(slope × cosine). The slope gives the mean cosines of ICRU Report 63. */
function emissionCosine(share: number, energyMeV: number, random: Random): number {
  const slope = (0.6 + 4.6 * share + 6.3 * share * share) * Math.min(1, energyMeV / ANGLE_PLATEAU_MEV);
  return 1 + Math.log(1 - random() * (1 - Math.exp(-2 * slope))) / slope;
}
