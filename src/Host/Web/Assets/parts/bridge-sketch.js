// The model's outline with each stiffness coloured by its change, and the same figures as a table.
import { el, svg } from '../lib/dom.js';
import { change, plusMinus } from '../lib/format.js';
import { note, table } from '../lib/widgets.js';

const WIDTH = 440;
const MARGIN = 46;
const TALLEST = 170;
const SPRING = 34;
const LABEL_WIDTH = 84;

/** A change within this many standard deviations is scatter. */
const STANDS_OUT = 3;
const URGENCY = ['unjudged', 'steady', 'stray', 'gained', 'lost'];

function condition(stiffness) {
  if (stiffness?.change_percent == null) {
    return 'unjudged';
  }
  if (stiffness.alerted) {
    return stiffness.change_percent < 0 ? 'lost' : 'gained';
  }
  return Math.abs(stiffness.change_percent) > STANDS_OUT * stiffness.change_std_percent ? 'stray' : 'steady';
}

const mark = stiffness => ({ lost: '▼ ', gained: '▲ ', stray: stiffness?.change_percent < 0 ? '▽ ' : '△ ' })[condition(stiffness)] ?? '';

const rank = stiffness => URGENCY.indexOf(condition(stiffness));

/** Of the stiffnesses that act on one part, the one that most needs to be seen. */
const worst = (structure, names) => structure.stiffnesses
  .filter(stiffness => names.includes(stiffness.name))
  .sort((a, b) => rank(b) - rank(a) || Math.abs(b.change_percent) - Math.abs(a.change_percent))[0];

function shortChange(stiffness) {
  const percent = stiffness?.change_percent;
  return percent == null ? '' : `${mark(stiffness)}${percent < 0 ? '−' : '+'}${Math.abs(percent).toFixed(1)}%`;
}

function projection(points) {
  const [xs, ys] = [points.map(point => point.x), points.map(point => point.y)];
  const [left, top] = [Math.min(...xs), Math.max(...ys)];
  const [length, rise] = [Math.max(...xs) - left, top - Math.min(...ys)];
  const fitted = Math.min((WIDTH - 2 * MARGIN) / length, TALLEST / rise);
  const scale = Number.isFinite(fitted) ? fitted : 1;
  return { height: rise * scale, place: ({ x, y }) => [(WIDTH - length * scale) / 2 + (x - left) * scale, 40 + (top - y) * scale] };
}

function support([x, y], name, stiffness, labelled) {
  const shape = stiffness
    ? `M${x} ${y}v6l8 3l-16 5l16 5l-16 5l8 3V${y + SPRING}`
    : `M${x} ${y}l11 ${SPRING}h-22z`;
  return svg('g', { class: `support ${condition(stiffness)}` },
    svg('title', null, stiffness?.label ?? name),
    svg('path', { d: shape }),
    svg('path', { class: 'ground', d: `M${x - 18} ${y + SPRING}h36m-30 0l-5 6m15 -6l-5 6m15 -6l-5 6m15 -6l-5 6` }),
    labelled && [
      svg('text', { x, y: y + SPRING + 24 }, name),
      svg('text', { class: 'figure', x, y: y + SPRING + 42 }, shortChange(stiffness)),
    ]);
}

/** Above a level member, to the right of an upright one, and to the left of a bearing. */
function memberLabel([[x0, y0], [x1, y1]], text) {
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  if (Math.hypot(x1 - x0, y1 - y0) < 1) {
    return svg('text', { class: 'figure before', x: x - 14, y: y - 12 }, text);
  }
  return Math.abs(y1 - y0) > Math.abs(x1 - x0)
    ? svg('text', { class: 'figure after', x: x + 12, y: y }, text)
    : svg('text', { class: 'figure', x: x0, y: y - 20 }, text);
}

function members(structure, place) {
  const groups = new Map();
  for (const member of structure.members) {
    const stiffness = worst(structure, member.parameters);
    groups.set(stiffness, [...groups.get(stiffness) ?? [], [place(member.from), place(member.to)]]);
  }
  return [...groups].sort(([a], [b]) => rank(a) - rank(b)).map(([stiffness, lines]) => svg('g', { class: `member ${condition(stiffness)}` },
    stiffness && svg('title', null, stiffness.label),
    svg('path', { d: lines.map(([from, to]) => `M${from}L${to}`).join('') }),
    // A spring between two nodes at one place has no length to be seen by.
    stiffness && lines.filter(([from, to]) => `${from}` === `${to}`).map(([[cx, cy]]) => svg('circle', { cx, cy, r: 8 })),
    memberLabel(lines[lines.length >> 1], shortChange(stiffness))));
}

function drawing(structure) {
  const { height, place } = projection([...structure.members.flatMap(member => [member.from, member.to]), ...structure.supports.map(one => one.at)]);
  const crowded = structure.supports.length * LABEL_WIDTH > WIDTH;
  const viewBox = `0 0 ${WIDTH} ${height + SPRING + 90}`;
  return svg('svg', { class: 'sketch', viewBox, role: 'img', 'aria-label': 'The bridge. The table gives the same figures.' },
    structure.supports.map(one => {
      const stiffness = worst(structure, one.parameters);
      return support(place(one.at), one.name, stiffness, !crowded || mark(stiffness) !== '');
    }),
    structure.sensors.map(({ at, channel }) => svg('circle', { class: 'sensor', cx: place(at)[0], cy: place(at)[1] - 9, r: 3 }, svg('title', null, channel))),
    members(structure, place));
}

function row(stiffness) {
  const state = condition(stiffness);
  const { estimate } = stiffness;
  return [
    stiffness.label,
    el('span', { class: `change ${state}` }, state === 'unjudged' ? 'not judged' : `${mark(stiffness)}${change(stiffness.change_percent, stiffness.change_std_percent)}`),
    estimate?.identifiable ? plusMinus(estimate.value, estimate.std) : estimate?.reason ?? '–',
  ];
}

export const bridgeSketch = structure => [
  structure.members.length + structure.supports.length > 0 && drawing(structure),
  structure.stiffnesses.length > 0 && table(['Stiffness', 'Change', 'Latest, SI'], structure.stiffnesses.map(row)),
  structure.misfit && note(`The model does not fit the newest window: ${structure.misfit}`),
  note('Against the baseline, with the weather taken out. ▼▲ are named by an alert, ▽△ are beyond the usual scatter. Dots are sensors.'),
];
