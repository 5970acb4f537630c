// A mode's frequency against an environment channel, with the windows since a change drawn apart.
import { chart, interleave, legend } from '../lib/chart.js';
import { count } from '../lib/format.js';
import { seriesName, unitOf, usualStepS } from './trend-charts.js';

/** Each frequency with the reading nearest in time, if that is within the usual step between readings. */
function pairs(mode, weather) {
  const timesS = weather.time_s;
  const reachS = usualStepS(timesS) ?? 1;
  let nearest = 0;
  return mode.time_s.flatMap((timeS, i) => {
    while (Math.abs(timesS[nearest + 1] - timeS) <= Math.abs(timesS[nearest] - timeS)) {
      nearest++;
    }
    return Math.abs(timesS[nearest] - timeS) <= reachS ? [{ timeS, x: weather.fields.value.mean[nearest], y: mode.fields.frequency_hz.mean[i] }] : [];
  });
}

const dots = (points, style) => ({ x: points.map(point => point.x), y: points.map(point => point.y), ...style });

export function temperatureScatter(mode, weather, onsetS = Infinity) {
  const points = pairs(mode, weather);
  const [low, high] = [Math.min, Math.max].map(extreme => extreme(...points.map(point => point.x)));
  const margin = (high - low) / 40 || 1;
  return points.length > 0 && chart({
    title: seriesName(mode),
    unit: 'Hz',
    summary: count(points.length, 'point'),
    xLabel: [seriesName(weather), unitOf(weather)].filter(Boolean).join(', '),
    xRange: [low - margin, high + margin],
    height: 220,
    ...interleave([
      dots(points.filter(point => point.timeS < onsetS), { dots: 5 }),
      dots(points.filter(point => point.timeS >= onsetS), { dots: 7, hollow: true, colour: 'alarm' }),
    ]),
  });
}

export const scatterLegend = onsetS => onsetS != null && legend([['dot', 'before the change'], ['ring', 'since its onset']]);
