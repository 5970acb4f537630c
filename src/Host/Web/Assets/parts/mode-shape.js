// One mode's shape: along the bridge where the model places the sensors, and channel by channel where it does not.
import { el, svg } from '../lib/dom.js';
import { naturalOrder, number } from '../lib/format.js';

const WIDTH = 340;
const MARGIN = 22;
const AXIS_Y = 56;
const REACH = 42;
const MOST_LABELS = 24;
const LETTER_WIDTH = 9;
const LONGEST_SHARED = 6;

/** Each channel's place from 0 to 1, and whether those are true places along the bridge. */
function layout(channels, sensors) {
  const xs = channels.map(id => sensors.find(sensor => sensor.channel === id)?.at.x);
  const placed = channels.length > 1 && xs.every(x => x != null) && new Set(xs).size === xs.length;
  const [first, last] = [Math.min(...xs), Math.max(...xs)];
  return { placed, share: i => (placed ? (xs[i] - first) / (last - first) : (i + 0.5) / channels.length) };
}

/** Loggers of one make share most of a long serial number, which is left out. */
function shortNames(channels) {
  const [first, last] = [[...channels].sort()[0], [...channels].sort().at(-1)];
  const shared = [...first].findIndex((letter, i) => letter !== last[i]);
  return channels.map(id => (shared > LONGEST_SHARED ? `…${id.slice(shared)}` : id));
}

export function modeShape(mode, sensors) {
  const channels = Object.keys(mode.shape).sort(naturalOrder);
  const { placed, share } = layout(channels, sensors);
  const names = shortNames(channels);
  const points = channels
    .map((id, i) => ({
      id,
      name: names[i],
      x: MARGIN + share(i) * (WIDTH - 2 * MARGIN),
      y: AXIS_Y - REACH * mode.shape[id],
      error: 2 * REACH * (mode.shape_std?.[id] ?? 0),
    }))
    .sort((a, b) => a.x - b.x);
  const labelWidth = LETTER_WIDTH * Math.max(...names.map(name => name.length));
  const upright = labelWidth * channels.length > WIDTH - MARGIN;
  const labelY = AXIS_Y + REACH + 20;
  const label = point => (upright
    ? svg('text', { class: 'upright', transform: `translate(${point.x + 4} ${labelY - 8}) rotate(-90)` }, point.name)
    : svg('text', { x: point.x, y: labelY }, point.name));
  const labelled = channels.length <= MOST_LABELS;
  const motion = placed ? `M${points.map(point => [point.x, point.y]).join('L')}` : points.map(point => `M${point.x} ${AXIS_Y}V${point.y}`).join('');
  const values = points.map(point => `${point.id} ${number(mode.shape[point.id], 2)}`);
  return el('figure', null,
    el('figcaption', null, el('span', null, el('strong', null, mode.name ?? 'New'), ` ${number(mode.frequency_hz)} Hz`)),
    svg('svg', { class: 'shape', viewBox: `0 0 ${WIDTH} ${labelY + 4 + (upright && labelled ? labelWidth : 0)}`, role: 'img', 'aria-label': values.join(', ') },
      svg('path', { class: 'rest', d: `M0 ${AXIS_Y}H${WIDTH}` }),
      svg('path', { class: 'motion', d: motion }),
      svg('path', { class: 'error', d: points.map(point => `M${point.x} ${point.y - point.error}v${2 * point.error}`).join('') }),
      points.map((point, i) => [svg('circle', { cx: point.x, cy: point.y, r: 3.5 }, svg('title', null, values[i])), labelled && label(point)])));
}
