import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type { ReactElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { XyPlot } from '../src/views/XyPlot';
import { seriesColour } from '../src/views/colours';
import { coverageDoses } from './dose-quality';
import type { Results } from './results';

interface Point {
  readonly kind: string;
  readonly coverageLow: number;
  readonly worstD98Percent: number;
}

const KINDS = {
  extended: 'By coverage',
  'even-sectors': 'Even sectors',
  'dose-guided': 'By dose',
};
const LAYOUT =
  'main { display: flex; flex-wrap: wrap; width: 1250px; font-family: var(--font) } figure { margin: 8px }';
const LEGEND = Object.values(KINDS).map((caption, at) => ({ caption, mark: <circle r={4} fill={seriesColour(at)} /> }));

/** Returns a point for the finest even-sector arc, and for each plan of the fronts by coverage and by dose. */
async function pointsOf(results: Results): Promise<Point[]> {
  const { plans, settings } = await results.mainPlans();
  const byCoverage = await coverageDoses(results);
  return [plans[1], ...byCoverage, ...(await results.doseFront()).plans].flatMap(({ kind, coverageLow, worst }) =>
    coverageLow === undefined
      ? []
      : [{ kind, coverageLow, worstD98Percent: (100 * worst.d98Gy) / settings.prescription.doseGy }],
  );
}

function CasePlot({ name, points }: { readonly name: string; readonly points: readonly Point[] }): ReactElement {
  return (
    <figure>
      <figcaption>{name}</figcaption>
      <XyPlot
        width={400}
        height={260}
        label={name}
        legend={LEGEND}
        x={{
          title: '10th percentile of coverage (layers)',
          values: [0, ...points.map(({ coverageLow }) => coverageLow)],
        }}
        y={{ title: 'Worst-case D98 (%)', values: points.map(({ worstD98Percent }) => worstD98Percent) }}
      >
        {(x, y) =>
          points.map(({ kind, coverageLow, worstD98Percent }, at) => (
            <circle
              key={at}
              cx={x(coverageLow)}
              cy={y(worstD98Percent)}
              r={4}
              fillOpacity={0.85}
              fill={seriesColour(Object.keys(KINDS).indexOf(kind))}
            />
          ))
        }
      </XyPlot>
    </figure>
  );
}

export async function plotDoseAgainstCoverage(
  cases: ReadonlyMap<string, Results>,
  page: Page,
  path: string,
): Promise<void> {
  const plots = [];
  for (const [name, results] of cases) plots.push(<CasePlot key={name} name={name} points={await pointsOf(results)} />);
  const css = ['tokens', 'views'].map((name) => readFileSync(`src/views/${name}.css`, 'utf8')).join('');
  await page.setContent(
    `<html class="paper"><style>${css}${LAYOUT}</style>` + renderToStaticMarkup(<main>{plots}</main>),
  );
  await page.locator('main').screenshot({ path });
}
