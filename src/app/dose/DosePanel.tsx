import { Atom, Download, Table2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { describeEngine } from '../../core/engines/engines';
import { lungWarnings } from '../../core/evaluate/organ-names';
import { describeGoalsMet } from '../../core/io/results/dose-wording';
import { describeSimulation } from '../../core/io/results/engine-wording';
import { leadingWarnings, STALE_NOTICE } from '../../core/io/results/plan-result';
import { countsOf } from '../../core/plan/plan';
import { countOf } from '../../core/text';
import { BIOLOGY_HELP, BiologyTables } from '../../views/dose/BiologyTables';
import { FigureTable, GoalTable, NtcpTable } from '../../views/dose/DoseTables';
import { STRUCTURE_TABLE_HELP, StructureTable } from '../../views/dose/StructureTable';
import { useOpenCase } from '../case/case-store';
import { PinButton } from '../pins/PinButton';
import { useChoice } from '../plan/selection-store';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Placeholder } from '../ui/Panel';
import { Confirmation } from './Confirmation';
import { cautionsOf, ExportMenu, saveLayerList } from './ExportMenu';
import { useIsDosing, useShownDose } from './dose-store';
import './dose.css';

export function DosePanel(): ReactElement {
  const [choice, dose, isDosing] = [useChoice(), useShownDose(), useIsDosing()];

  const { patient } = useOpenCase();

  if (!choice) return <Placeholder>Press “Find the front”, and click a plan to see its figures and goals.</Placeholder>;
  if (!dose)
    return <Placeholder>{isDosing ? 'Figures and goals appear here.' : 'This plan has no dose yet.'}</Placeholder>;
  const { plan, evaluation, isStale } = dose;
  const { layerCount, spotCount } = countsOf(plan);

  const headline = {
    'Delivery time': `${evaluation.totalTimeS.toFixed(1)} s`,
    'Goals met': describeGoalsMet(dose),
    Layers: layerCount,
    Spots: spotCount,
  };
  return (
    <>
      <header>
        <h2 className="grow clip" title={dose.name}>
          {dose.name}
        </h2>
        {isStale && (
          <span className="badge warning" title="The settings have changed since this dose was made.">
            Stale
          </span>
        )}
        <PinButton choice={choice} />
        <ExportMenu dose={dose} />
      </header>
      <div className="dose-details stack" tabIndex={0}>
        {!isStale &&
          [...cautionsOf(dose), ...leadingWarnings(dose)].map((warning) => (
            <Notice key={warning} tone="warning">
              {warning}
            </Notice>
          ))}
        <dl className="dose-headline">
          {Object.entries(headline).map(([term, value]) => (
            <div key={term}>
              <dt className="hint">{term}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <button onClick={() => saveLayerList(dose)}>
          <Download /> Export the layer list
        </button>
        <Confirmation dose={dose} />
        <FigureTable evaluation={evaluation} />
        <GoalTable isStale={isStale} evaluation={evaluation} />
        {evaluation.statistics && (
          <TableDialog
            caption={
              <>
                <Table2 /> Statistics of all structures
              </>
            }
            title={`Dose statistics of “${dose.name}” (${describeEngine(evaluation.engine).title})`}
            help={STRUCTURE_TABLE_HELP}
            isStale={isStale}
          >
            <StructureTable statistics={evaluation.statistics} />
          </TableDialog>
        )}
        {evaluation.let && (
          <TableDialog
            caption={
              <>
                <Atom /> LET and variable RBE
              </>
            }
            title={`LET and variable RBE of “${dose.name}”`}
            help={BIOLOGY_HELP}
            isStale={isStale}
          >
            <BiologyTables evaluation={evaluation} />
          </TableDialog>
        )}
        <NtcpTable evaluation={evaluation} />
        {evaluation.protonCount !== undefined && <p className="hint">{describeSimulation(evaluation)}</p>}
        {evaluation.convergence?.converged && (
          <p className="hint">
            The spot weights converged in {countOf(evaluation.convergence.iterations, 'iteration')}.
          </p>
        )}
        <p className="hint">
          {[...lungWarnings(patient.structures), ...evaluation.warnings, describeEngine(evaluation.engine).notice].join(
            ' ',
          )}
        </p>
      </div>
    </>
  );
}

interface TableDialogProps {
  readonly caption: ReactNode;
  readonly title: string;
  readonly help: string;
  readonly isStale?: boolean;
  readonly children: ReactNode;
}

function TableDialog({ caption, title, help, isStale, children }: TableDialogProps): ReactElement {
  return (
    <Dialog trigger={<button>{caption}</button>} title={title} description={isStale ? `${STALE_NOTICE} ${help}` : help}>
      <div className="structure-statistics" tabIndex={0}>
        {children}
      </div>
    </Dialog>
  );
}
