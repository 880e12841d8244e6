export const METRIC_TITLES = { coverageMin: 'Minimum', coverageLow: '10th percentile' };
export type Metric = keyof typeof METRIC_TITLES;

export const TIME_TITLE = 'Delivery time, proxy (s)';

export function coverageTitle(metric: Metric): string {
  return `${METRIC_TITLES[metric]} coverage (layers)`;
}
