import { Fragment, type ReactElement } from 'react';
import { describeDerived, describeObjective, describePrescription } from '../../core/io/results/dose-wording';
import { isGenericCalibration } from '../../core/machine/calibration';
import { describeFields } from '../../core/methods/impt/suggest-fields';
import { roundTo } from '../../core/numbers';
import { defaultObjectives } from '../../core/optimise/objectives';
import type { Identity } from '../../core/patient/patient';
import type { PatientSummary } from '../../core/patient/summary';
import type { Settings } from '../../core/settings/settings';

/** Lists terms with their values, and leaves out those with an empty value. */
function Facts({ facts }: { readonly facts: Record<string, string> }): ReactElement {
  return (
    <dl>
      {Object.entries(facts)
        .filter(([, text]) => text !== '')
        .map(([term, text]) => (
          <Fragment key={term}>
            <dt>{term}</dt>
            <dd>{text}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

interface CaseFactsProps {
  readonly patient: PatientSummary;
  readonly identity?: Identity;
  readonly settings: Settings;
}

export function CaseFacts({
  patient: { grid, position, source, structures },
  identity,
  settings,
}: CaseFactsProps): ReactElement {
  const { target, body, oars, overrides } = settings;
  const targetCc = structures.find(({ name }) => name === target)?.volumeCc ?? 0;
  const facts = {
    Patient: identity ? `${identity.PatientName.replaceAll('^', ' ').trim()}, ID ${identity.PatientID}` : '',
    CT: `${position}, ${grid.size.join(' × ')} voxels of ${grid.spacingMm.map((mm) => roundTo(mm, 2)).join(' × ')} mm`,
    'CT series': source.ctSeriesUid + (source.phase === undefined ? '' : `, phase ${source.phase}`),
    'Structure set': source.structureSetUid,
    Target: `${target}, ${targetCc.toFixed(1)} cm³`,
    Body: body ?? 'none',
    'Organs to spare': oars.map(({ name, blockingMm }) => `${name} (blocks at ${blockingMm} mm)`).join(', ') || 'none',
    Overrides: overrides.map(({ name, rsp }) => `${name} at RSP ${rsp}`).join(', '),
  };
  return <Facts facts={facts} />;
}

export function SettingsFacts({ settings }: { readonly settings: Settings }): ReactElement {
  const { arc, machine, dose, search, calibration, imptFields } = settings;
  const forbidden = arc.forbidden.map(({ fromDeg, toDeg }) => `, without ${fromDeg}° to ${toDeg}°`).join('');
  const knots = calibration.map(({ hu, rsp }) => `(${hu},\u00a0${rsp})`).join(' ');
  const energies = machine.energiesMeV
    ? `${machine.energiesMeV.length} energies from ${machine.energiesMeV[0]} to ${Math.max(...machine.energiesMeV)}`
    : `${machine.minEnergyMeV} to ${machine.maxEnergyMeV}`;
  const facts = {
    Prescription: describePrescription(settings),
    Errors: `set-up ${settings.setupErrorMm} mm, range ${settings.rangeErrorPercent} %; ${dose.robust ? 'robust' : 'nominal'} optimisation`,
    Arc:
      `${arc.startDeg}° to ${arc.stopDeg}° ${arc.direction} in steps of ${arc.spacingDeg}°${forbidden}; couch ${settings.couchDeg}°` +
      (arc.path === 'free' ? '; direction and start are free' : '') +
      `; hazardous angles are ${arc.hazards === 'avoid' ? 'avoided' : 'allowed'}`,
    Search:
      `${settings.method} method, ${search.effort} effort, WET spacing ${settings.wetSpacingMm} mm` +
      (settings.method === 'extended' ? `, range margin ${settings.rangeMarginPercent} %` : '') +
      (search.robust ? ', on the worst case' : ''),
    'IMPT fields': imptFields ? describeFields(imptFields) : '',
    Dose:
      `${dose.effort} effort, grid ${dose.gridMm} mm, spots ${dose.spotSpacingMm} mm apart, ` +
      `CI at the ${dose.referenceIsodosePercent} % isodose`,
    Objectives: (dose.objectives ?? defaultObjectives(settings)).map(describeObjective).join('; '),
    'Derived structures': dose.structures.map((derived) => `${derived.name}: ${describeDerived(derived)}`).join('; '),
    Machine:
      `${energies} MeV; range shifters of ${machine.rangeShiftersMm.join(', ')} mm; ` +
      `switch up ${machine.switchUpS} s, down ${machine.switchDownS} s; ` +
      `gantry ${machine.maxVelocityDegS} °/s, ${machine.maxAccelerationDegS2} °/s², ${machine.maxJerkDegS3} °/s³; ` +
      `couch ${machine.couchVelocityDegS} °/s; ${machine.beamOverheadS} s between beams; ` +
      `${machine.spotSwitchS} s a spot, ${machine.irradiationPerMuS} s a MU, at least ${machine.minSpotMu} MU`,
    [`Calibration${isGenericCalibration(calibration) ? ' (generic)' : ''}`]: `HU and RSP: ${knots}`,
  };
  return <Facts facts={facts} />;
}
