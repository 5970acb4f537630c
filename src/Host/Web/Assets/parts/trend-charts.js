// The charts of stored trends: a value in its uncertainty band, and a change as measured and compensated.
import { get } from '../lib/api.js';
import { chart, legend } from '../lib/chart.js';
import { change, iso, naturalOrder, plusMinus, seconds, unit } from '../lib/format.js';
import { padded } from './time-range.js';

/** About one for each pixel of a chart. */
const POINTS = 500;

/** The line breaks where points are this many times further apart than usual. */
const GAP_FACTOR = 6;
const FEW_POINTS = 40;

export const seriesName = series => Object.entries(series.tags).filter(([tag]) => tag !== 'unit').map(([, value]) => value).join(' ');

export const unitOf = series => series.tags.unit && unit(series.tags.unit);

/** `filter` may name the `tag` and the `field` that are wanted. */
export async function loadTrends(measurement, [fromS, toS], filter) {
  const { series } = await get(`trends/${encodeURIComponent(measurement)}`, { from: iso(fromS), to: iso(toS), points: POINTS, ...filter });
  return series.sort((a, b) => naturalOrder(seriesName(a), seriesName(b)));
}

/** The labels that the model gives its parameters, as a function of the name. */
export const labelsOf = structure => name => structure.stiffnesses.find(stiffness => stiffness.name === name)?.label ?? name;

export const onsetRules = alerts => alerts
  .filter(alert => alert.kind === 'stiffness-change')
  .map(alert => ({ x: seconds(alert.onset), label: 'onset', colour: 'alarm' }));

/** The median time between neighbouring points; undefined for a lone one. */
export function usualStepS(timesS) {
  const steps = timesS.slice(1).map((timeS, i) => timeS - timesS[i]).sort((a, b) => a - b);
  return steps[steps.length >> 1];
}

/** Gives the times with one more in each gap, and a function that lays a column out to match. */
function withGaps(timesS) {
  const longestS = GAP_FACTOR * usualStepS(timesS);
  const slots = timesS.flatMap((timeS, i) => (timeS - timesS[i - 1] > longestS ? [{ timeS: (timeS + timesS[i - 1]) / 2 }, { timeS, i }] : [{ timeS, i }]));
  return { x: slots.map(slot => slot.timeS), lay: column => slots.map(slot => column?.[slot.i] ?? null) };
}

/** A line in which a point with no neighbour, which would be invisible, is a dot. */
function line(y, more) {
  const lone = y.flatMap((value, i) => (value != null && (y.length <= FEW_POINTS || (y[i - 1] == null && y[i + 1] == null)) ? [i] : []));
  return { y, lone, ...more };
}

function band(top, bottom, colour) {
  return { between: [{ y: top, edge: true }, { y: bottom, edge: true }], colour };
}

const twoSigma = (y, std) => band(...[2, -2].map(factor => y.map((value, i) => (value == null || std[i] == null ? null : value + factor * std[i]))));

const timeChart = (x, bands, lines, spec) => chart({ x, xRange: padded(x[0], x.at(-1)), bands, series: [...bands.flatMap(one => one.between), ...lines], ...spec });

/** `spec` is a chart's, with the `field` to draw, the field that holds its `std` if any, and a `scale` for both. */
export function valueChart(series, spec) {
  const { x, lay } = withGaps(series.time_s);
  const column = values => lay(values).map(value => value && value * (spec.scale ?? 1));
  const field = series.fields[spec.field];
  const [y, std] = [column(field.mean), column(series.fields[spec.std]?.mean)];
  const last = y.findLastIndex(value => value != null);
  const latest = plusMinus(y[last], std[last]);
  const bands = [series.thinned && band(column(field.max), column(field.min), 'spread'), spec.std && twoSigma(y, std)].filter(Boolean);
  return timeChart(x, bands, [line(y)], { title: seriesName(series), summary: `last ${latest}`, ...spec, unit: unitOf(series) ?? spec.unit });
}

export const valueLegend = (seriesList, hasStd) => legend([
  ['line', seriesList.some(series => series.thinned) ? 'mean of neighbouring windows' : 'each window'],
  hasStd && ['band', '± 2 standard deviations of one window'],
  seriesList.some(series => series.thinned) && ['spread', 'lowest to highest'],
].filter(Boolean));

export function changeChart(series, spec) {
  const { x, lay } = withGaps(series.time_s);
  const [raw, compensated, std] = ['raw_percent', 'compensated_percent', 'std_percent'].map(name => lay(series.fields[name]?.mean));
  const last = compensated.findLastIndex(value => value != null);
  return timeChart(x, [twoSigma(compensated, std)], [line(raw, { colour: 'muted', width: 1, dash: [3, 2] }), line(compensated)], {
    title: seriesName(series),
    unit: 'change, %',
    summary: last < 0 ? '' : `last ${change(compensated[last], std[last])}`,
    ...spec,
    rules: [{ y: 0 }, ...spec.rules ?? []],
  });
}

export const changeLegend = () => legend([['line', 'compensated for the weather'], ['band', '± 2 standard deviations'], ['dashed', 'raw, as measured']]);
