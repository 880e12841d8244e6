import type { ReactElement } from 'react';
import type { Evaluation } from '../../core/evaluate/evaluate';
import { biologyTablesOf } from '../../core/io/results/engine-wording';

export const BIOLOGY_HELP =
  'These come from the nominal Monte Carlo dose. A variable RBE is an evaluation only: the plan, its goals and its NTCP use ' +
  'the constant RBE.';

/** Lists the LET of each structure, and its doses with a variable RBE. */
export function BiologyTables({ evaluation }: { readonly evaluation: Evaluation }): ReactElement[] {
  return biologyTablesOf(evaluation)
    .toReversed()
    .map(({ caption, rows: [headings, ...rows] }) => (
      <table key={caption} className="listing captioned">
        <caption>{caption}</caption>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    ));
}
