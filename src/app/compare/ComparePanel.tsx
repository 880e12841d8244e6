import { Eye, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeStale } from '../../core/io/results/dose-wording';
import { describeConfirmed } from '../../core/io/results/engine-wording';
import { type DetailedResult, hasDetail, type PlanResult, warningsOfResults } from '../../core/io/results/plan-result';
import { OverlaidDvhs, PlanLegend, PolarPlots } from '../../views/compare/ComparisonPlots';
import { ComparisonTable, Outcome } from '../../views/compare/ComparisonTable';
import { OrganBars } from '../../views/compare/OrganBars';
import { MissingDetail } from '../dose/MissingDetail';
import { selectDose } from '../dose/dose-actions';
import { useDetailsOf } from '../dose/dose-jobs';
import { confirmationOf, discardDoses, useDoses, useIsDosing } from '../dose/dose-store';
import { goTo } from '../shell/workspace-store';
import { Notice } from '../ui/Notice';
import { Placeholder } from '../ui/Panel';
import { LinkedDoses } from './LinkedDoses';
import { useCompared, useReference } from './compared';
import './compare.css';

export function ComparePanel(): ReactElement {
  const [doses, failures, isDosing] = [useCompared(), useDoses((state) => state.failures), useIsDosing()];

  useDetailsOf(doses);
  if (doses.length === 0) {
    return (
      <Placeholder>
        {isDosing
          ? 'Each plan appears here as soon as its dose is done.'
          : 'Does this beat a regular arc, or plain IMPT? Press “Run the comparison” to give each the same dose engine, goals and machine.'}
      </Placeholder>
    );
  }
  return (
    <div className="comparison-page" tabIndex={0}>
      {doses.some(({ isStale }) => isStale) && <Notice tone="warning">{describeStale(doses)}</Notice>}
      {failures.length > 0 && <Notice tone="warning">{failures.join(' ')}</Notice>}
      <Outcome doses={doses} />
      <Confirmations doses={doses} />
      <ComparisonTable doses={doses} controlsOf={controlsOf} />
      {doses.every(hasDetail) ? (
        <Pictures doses={doses} />
      ) : (
        <MissingDetail doses={doses.filter((dose) => !hasDetail(dose))} />
      )}
      <section className="stack">
        <h2>Layers</h2>
        <PolarPlots doses={doses} />
      </section>
      <section className="stack">
        <h2>Warnings</h2>
        {warningsOfResults(doses).map((warning) => (
          <p key={warning} className="hint">
            {warning}
          </p>
        ))}
      </section>
    </div>
  );
}

/** A Monte Carlo dose is not compared with pencil-beam doses, so it is told of beside the table. */
function Confirmations({ doses }: { readonly doses: readonly PlanResult[] }): ReactElement[] {
  const all = useDoses((state) => state.doses);
  return doses
    .flatMap((dose) => confirmationOf(dose, all) ?? [])
    .map((confirmed) => (
      <p key={confirmed.name} className="muted">
        {describeConfirmed(confirmed)}
      </p>
    ));
}

function controlsOf(dose: PlanResult): ReactElement {
  const show = (): void => {
    selectDose(dose);
    goTo('dose');
  };
  return (
    <div>
      {dose.list && (
        <button className="icon" title="Show under Dose" aria-label={`Show ${dose.name}`} onClick={show}>
          <Eye />
        </button>
      )}
      <button
        className="icon"
        title="Discard this dose"
        aria-label={`Discard ${dose.name}`}
        onClick={() => discardDoses((other) => other === dose)}
      >
        <X />
      </button>
    </div>
  );
}

function Pictures({ doses }: { readonly doses: readonly DetailedResult[] }): ReactElement {
  const reference = useReference(doses);
  return (
    <>
      <LinkedDoses doses={doses} reference={reference} />
      <section className="stack">
        <h2>Nominal dose-volume histograms</h2>
        <PlanLegend doses={doses} />
        <OverlaidDvhs doses={doses} />
      </section>
      {doses.length > 1 && reference.provenance.settings.oars.length > 0 && (
        <section className="stack">
          <h2>Mean organ dose, less that of “{reference.name}” (Gy)</h2>
          <OrganBars doses={doses} reference={reference} />
        </section>
      )}
    </>
  );
}
