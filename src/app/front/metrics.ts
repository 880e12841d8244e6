export const METRIC_TITLES = {
  coverageMin: 'Minimum',
  coverageLow: '10th percentile',
  worstCoverageMin: 'Worst-case min.',
  worstCoverageLow: 'Worst-case 10th',
};
export type Metric = keyof typeof METRIC_TITLES;

export const TIME_TITLES = { idealTimeS: 'Estimated time', timeProxyS: 'Time proxy' };
export type TimeMetric = keyof typeof TIME_TITLES;

export function coverageTitle(metric: Metric): string {
  return `${METRIC_TITLES[metric]} coverage (layers)`;
}
