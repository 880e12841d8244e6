import type { ReactElement } from 'react';
import { describeEngine } from '../../core/engines/engines';
import { describeGoalsMet, describeStale } from '../../core/io/results/dose-wording';
import { describeConfirmed, describeSimulation } from '../../core/io/results/engine-wording';
import type { Front } from '../../core/io/results/front-file';
import {
  type DetailedResult,
  type PlanResult,
  leadingWarnings,
  settingsOfResults,
  STALE_NOTICE,
  warningsOfResults,
} from '../../core/io/results/plan-result';
import { isDoseGuided } from '../../core/methods/comparison';
import type { Identity } from '../../core/patient/patient';
import type { PatientSummary } from '../../core/patient/summary';
import { countsOf, listOf } from '../../core/plan/plan';
import { RESEARCH_NOTICE, VERSION } from '../../core/product';
import { countOf } from '../../core/text';
import { curveColour } from '../colours';
import { OverlaidDvhs, PlanLegend, PolarPlots } from '../compare/ComparisonPlots';
import { ComparisonTable, Outcome } from '../compare/ComparisonTable';
import { OrganBars } from '../compare/OrganBars';
import { BIOLOGY_HELP, BiologyTables } from '../dose/BiologyTables';
import { DoseFrontPlot } from '../dose/DoseFrontPlot';
import { type CtBackground, DosePicture } from '../dose/DosePicture';
import { FigureTable, GoalTable, NtcpTable } from '../dose/DoseTables';
import { DvhPlot } from '../dose/DvhPlot';
import { IsodoseLegend } from '../dose/Isodoses';
import { STRUCTURE_TABLE_HELP, StructureTable } from '../dose/StructureTable';
import { VIEW_PLANES } from '../planes';
import { CaseFacts, SettingsFacts } from './Facts';
import { FrontPlot } from './FrontPlot';

export interface ReportContent {
  readonly patient: PatientSummary;
  /** This is given only if the report should name the patient. */
  readonly identity?: Identity;
  readonly front: Front | null;
  /** The plans to report. There must be at least one, and all must have the same dose settings. */
  readonly doses: readonly DetailedResult[];
  /** All plans of the dose-guided front, if it was computed. */
  readonly doseFront?: readonly PlanResult[];
  readonly failures: readonly string[];
  /** The chosen plan once more, corrected and computed by Monte Carlo, if `doses` are not. */
  readonly confirmed?: PlanResult;
}

interface ReportProps extends ReportContent {
  readonly chosen: DetailedResult;
  readonly reference: DetailedResult;
  /** One CT background for each of `VIEW_PLANES`. */
  readonly backgrounds: readonly CtBackground[];
}

const WIDE = { width: 680, height: 250 };

export function Report(props: ReportProps): ReactElement {
  const { patient, identity, front, doses, doseFront = [], failures, chosen, confirmed } = props;
  const settings = settingsOfResults(doses);
  return (
    <main>
      <h1>Flexi-Arc report</h1>
      <p>
        <span className="research">{RESEARCH_NOTICE}</span> Version {VERSION}, seed {settings.seed}. Dose engine:{' '}
        {describeEngine(chosen.evaluation.engine).title}.
      </p>
      {doses.some(({ isStale }) => isStale) && <p className="research">{describeStale(doses)}</p>}
      <section>
        <Outcome doses={doses} />
        {confirmed && <p>{describeConfirmed(confirmed)}</p>}
        <h2>Case</h2>
        <CaseFacts patient={patient} identity={identity} settings={settings} />
      </section>
      <section>
        <h2>Warnings</h2>
        <ul>
          {[...warningsOfResults(doses), ...failures].map((warning) => (
            <li key={warning}>{warning}</li>
          ))}
        </ul>
      </section>
      <section>
        <h2>Settings and calibration</h2>
        <SettingsFacts settings={settings} />
      </section>
      {front && (
        <section className="whole">
          <h2>Front by coverage</h2>
          <FrontPlot front={front} doses={doses} {...WIDE} />
        </section>
      )}
      {doseFront.length > 0 && (
        <section className="whole">
          <h2>Front by dose</h2>
          <DoseFrontPlot
            doses={[...doseFront, ...doses.filter((dose) => !isDoseGuided(dose))]}
            title="Worst-case D98 (Gy)"
            quality={({ evaluation }) => evaluation.worst.d98Gy}
            {...WIDE}
          />
        </section>
      )}
      <ChosenPlan {...props} />
      {confirmed && <ConfirmedPlan confirmed={confirmed} />}
      <Biology result={confirmed ?? chosen} />
      {doses.length > 1 && <Comparison {...props} prescriptionGy={chosen.provenance.settings.prescription.doseGy} />}
    </main>
  );
}

function ChosenPlan({ patient, chosen, backgrounds }: ReportProps): ReactElement {
  const { name, plan, evaluation, detail, provenance, isStale } = chosen;
  const { target, oars, dose, prescription } = provenance.settings;
  const { layerCount, sectorCount, spotCount } = countsOf(plan);
  const shown = [target, ...oars.map((organ) => organ.name), ...dose.endpoints.map(({ structure }) => structure)];
  const lines = detail.dvhs
    .filter((dvh) => shown.includes(dvh.name))
    .map((dvh) => ({ caption: dvh.name, colour: curveColour(patient, dvh.name, dose.structures), dvh }));
  return (
    <section>
      <h2>Chosen plan: {name}</h2>
      {!isStale &&
        leadingWarnings(chosen).map((warning) => (
          <p key={warning} className="research">
            {warning}
          </p>
        ))}
      <div className="whole">
        <p>
          {countOf(layerCount, 'layer')} in {countOf(sectorCount, listOf(plan) ? 'sector' : 'field')} and{' '}
          {countOf(spotCount, 'spot')}, in a delivery time of {evaluation.totalTimeS.toFixed(1)} s.{' '}
          {isStale ? STALE_NOTICE : `It meets ${describeGoalsMet(chosen)} goals.`}
        </p>
        <div className="gallery">
          {backgrounds.map((background, at) => (
            <DosePicture
              key={at}
              caption={VIEW_PLANES[at].name}
              background={background}
              volume={detail.volume}
              prescriptionGy={prescription.doseGy}
            />
          ))}
        </div>
        <IsodoseLegend engine={detail.engine} prescriptionGy={prescription.doseGy} />
      </div>
      <figure>
        <figcaption>Dose-volume histograms, with the band over all scenarios</figcaption>
        <DvhPlot engine={detail.engine} lines={lines} bands {...WIDE} />
      </figure>
      <div className="columns">
        <div>
          <FigureTable evaluation={evaluation} />
          <NtcpTable evaluation={evaluation} />
        </div>
        <GoalTable isStale={isStale} evaluation={evaluation} />
      </div>
      {evaluation.statistics && (
        <div className="whole">
          <h3>Statistics of all structures</h3>
          <p className="hint">{STRUCTURE_TABLE_HELP}</p>
          <StructureTable statistics={evaluation.statistics} />
        </div>
      )}
    </section>
  );
}

function ConfirmedPlan({ confirmed }: { readonly confirmed: PlanResult }): ReactElement {
  return (
    <section className="whole">
      <h2>The chosen plan, corrected by Monte Carlo</h2>
      <p>
        {[
          ...leadingWarnings(confirmed),
          describeSimulation(confirmed.evaluation),
          ...confirmed.evaluation.warnings,
        ].join(' ')}
      </p>
      <div className="columns">
        <FigureTable evaluation={confirmed.evaluation} />
        <GoalTable evaluation={confirmed.evaluation} />
      </div>
    </section>
  );
}

function Biology({ result: { evaluation } }: { readonly result: PlanResult }): ReactElement | null {
  if (!evaluation.let) return null;
  return (
    <section className="whole">
      <h3>LET and variable RBE</h3>
      <p className="hint">{BIOLOGY_HELP}</p>
      <BiologyTables evaluation={evaluation} />
    </section>
  );
}

function Comparison({
  doses,
  chosen,
  reference,
  backgrounds: [axial],
  prescriptionGy,
}: ReportProps & { readonly prescriptionGy: number }): ReactElement {
  const common = { background: axial, prescriptionGy };
  const legend = { engine: chosen.detail.engine, prescriptionGy };
  return (
    <>
      <section className="whole">
        <h2>Comparison</h2>
        <ComparisonTable doses={doses} />
      </section>
      <section className="whole">
        <h3>Doses side by side</h3>
        <div className="gallery small">
          {doses.map(({ name, detail }, at) => (
            <DosePicture key={at} caption={name} volume={detail.volume} {...common} />
          ))}
          {chosen !== reference && (
            <DosePicture
              caption={`${chosen.name} − ${reference.name}`}
              volume={chosen.detail.volume}
              reference={reference.detail.volume}
              {...common}
            />
          )}
        </div>
        <p>
          Dose <IsodoseLegend {...legend} />
          <br />
          Difference <IsodoseLegend {...legend} ofDifference />
        </p>
      </section>
      <section className="whole">
        <h3>Nominal dose-volume histograms</h3>
        <PlanLegend doses={doses} />
        <OverlaidDvhs doses={doses} />
      </section>
      {chosen.provenance.settings.oars.length > 0 && (
        <section className="whole">
          <h3>Mean organ dose, less that of “{reference.name}” (Gy)</h3>
          <OrganBars doses={doses} reference={reference} />
        </section>
      )}
      <section className="whole">
        <h3>Layers</h3>
        <PolarPlots doses={doses} />
      </section>
    </>
  );
}
