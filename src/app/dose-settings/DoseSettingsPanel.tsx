import type { ReactElement } from 'react';
import { FindFrontButton } from '../dose-front/FindFrontButton';
import { JobBar } from '../dose/JobBar';
import { doseChosenList } from '../dose/dose-actions';
import { useChoice } from '../plan/selection-store';
import { useGroupProps, useHasFault, useSettingProps } from '../settings/setting-props';
import { attempt } from '../shell/message-store';
import { Disclosure } from '../ui/Disclosure';
import { Field, NUMBER } from '../ui/Field';
import { CheckField, SelectField } from '../ui/FormRows';
import { AlphaBetaFields } from './AlphaBetaFields';
import { CourseFields } from './CourseFields';
import { DerivedFields } from './DerivedFields';
import { EndpointFields } from './EndpointFields';
import { GoalFields } from './GoalFields';
import { ObjectiveFields } from './ObjectiveFields';

export function DoseSettingsPanel(): ReactElement {
  const choice = useChoice();
  return (
    <>
      <div className="settings">
        <PrescriptionFields />
        <GoalFields />
        <DerivedFields />
        <ObjectiveFields />
        <EndpointFields />
        <AlphaBetaFields />
        <CalculationFields />
      </div>
      <JobBar>
        <div className="row">
          <FindFrontButton />
          <button
            disabled={!choice}
            title="Optimises the selected plan alone"
            onClick={() => choice && attempt(() => doseChosenList(choice))}
          >
            Compute the dose
          </button>
        </div>
      </JobBar>
    </>
  );
}

function PrescriptionFields(): ReactElement {
  const [setting, dose] = [useSettingProps(), useGroupProps('dose')];
  return (
    <div className="stack tight">
      <h2>Prescription</h2>
      <CourseFields />
      <Field
        label="Set-up error"
        unit="mm"
        help="Along each of the patient's axes, both ways."
        notation={NUMBER}
        {...setting('setupErrorMm')}
      />
      <Field
        label="Range error"
        unit="%"
        help="Short and long. The worst-case coverage uses it too."
        notation={NUMBER}
        {...setting('rangeErrorPercent')}
      />
      <CheckField
        label="Robust optimisation"
        help="For the worst of all set-up and range scenarios. Without it, only the nominal one is optimised, which is quicker."
        {...dose('robust')}
      />
    </div>
  );
}

function CalculationFields(): ReactElement {
  const dose = useGroupProps('dose');
  return (
    <Disclosure
      title="Calculation"
      hasFault={useHasFault(
        ['uncertaintyPercent', 'gridMm', 'spotSpacingMm', 'rbe', 'referenceIsodosePercent'].map((key) => `dose.${key}`),
      )}
    >
      <SelectField
        label="Engine"
        help="Automatic corrects one plan and simulates its nominal dose. Monte Carlo simulates every scenario of every plan."
        options={{ auto: 'Automatic', 'pencil-beam': 'Pencil beam', 'monte-carlo': 'Monte Carlo' }}
        {...dose('engine')}
      />
      <Field
        label="Uncertainty"
        unit="%"
        help="The statistical uncertainty of a Monte Carlo dose in the target. Half of it takes four times as long."
        notation={NUMBER}
        {...dose('uncertaintyPercent')}
      />
      <SelectField
        label="Effort"
        help="How near to the optimum the spot weights must be before the optimiser stops."
        options={{ quick: 'Quick', standard: 'Standard', thorough: 'Thorough' }}
        {...dose('effort')}
      />
      <Field label="Dose grid" unit="mm" notation={NUMBER} {...dose('gridMm')} />
      <Field
        label="Spot spacing"
        unit="mm"
        help="In the isocentre's plane."
        notation={NUMBER}
        {...dose('spotSpacingMm')}
      />
      <Field label="RBE" notation={NUMBER} {...dose('rbe')} />
      <SelectField
        label="Prescribe to"
        help="The plan is scaled so that this figure of the target is the prescription."
        options={{ D50: 'D50', D98: 'D98', mean: 'Mean' }}
        {...dose('normalisation')}
      />
      <Field label="Isodose for CI" unit="%" notation={NUMBER} {...dose('referenceIsodosePercent')} />
    </Disclosure>
  );
}
