// The trends around an alert's onset that bear on it.
import { get } from '../lib/api.js';
import { seconds } from '../lib/format.js';
import { card, grid } from '../lib/widgets.js';
import { clearestModes, keyLabel } from './evidence.js';
import { padded } from './time-range.js';
import { changeChart, changeLegend, labelsOf, loadTrends, seriesName, valueChart } from './trend-charts.js';

const LEAST_CONTEXT_S = 4 * 86400;
const MOST_CHARTS = 8;
const MOST_MODES = 4;

/** For each kind of alert, the measurements to draw and which of their series and fields. */
const SOURCES = {
  'stiffness-change': alert => [
    alert.parameter && ['parameter_change', { tag: alert.parameter }],
    // A loss that was found across an earthquake may have no baseline to be drawn against.
    alert.evidence?.modes ? ['mode_change', { tag: clearestModes(alert).slice(0, MOST_MODES) }] : ['mode', { field: 'frequency_hz' }],
    ['environment'],
  ],
  'outside-baseline': () => [['environment'], ['mode_change']],
  'sensor-fault': alert => [alert.channel && ['sensor', { tag: alert.channel, field: ['rms', 'mean', 'missing_percent', 'clipped_percent', 'gain', 'tilt_deg'] }]],
  comfort: alert => [['comfort', { tag: alert.channel, field: ['peak_ms2', 'rms_ms2'] }]],
  earthquake: () => [['mode', { field: 'frequency_hz' }]],
  gateway: () => [['gateway', { field: ['lag_s', 'disk_free_bytes', 'outbox_items'] }]],
};

export async function loadEvidenceTrends(alert) {
  const [onsetS, raisedS, updatedS] = [alert.onset, alert.time, alert.updated ?? alert.time].map(seconds);
  const contextS = Math.max(LEAST_CONTEXT_S, updatedS - onsetS);
  const sources = SOURCES[alert.kind](alert).filter(Boolean);
  const [structure, ...loaded] = await Promise.all([
    get('structure'),
    ...sources.map(([measurement, filter]) => loadTrends(measurement, [onsetS - contextS, updatedS + contextS], filter)),
  ]);
  const trends = loaded.flatMap((list, i) => list.map(series => ({ series, measurement: sources[i][0], title: labelsOf(structure)(seriesName(series)) })));
  return { trends, rules: [{ x: onsetS, label: 'onset', colour: 'alarm' }, ...raisedS > onsetS ? [{ x: raisedS, label: 'raised' }] : []] };
}

export function drawEvidenceTrends({ trends, rules }) {
  const isChange = trend => trend.measurement.endsWith('_change');
  const timesS = (trends.some(isChange) ? trends.filter(isChange) : trends).flatMap(({ series }) => [series.time_s[0], series.time_s.at(-1)]);
  const shared = { rules, xRange: padded(Math.min(...timesS), Math.max(...timesS)) };
  const charts = trends.flatMap(trend => (isChange(trend)
    ? changeChart(trend.series, { title: trend.title, ...shared })
    : Object.keys(trend.series.fields).map(field => valueChart(trend.series, { field, unit: field !== 'value' && keyLabel(field), ...shared }))));
  return charts.length > 0 && card('Around the onset', trends.some(isChange) && changeLegend(), grid(charts.slice(0, MOST_CHARTS)));
}
