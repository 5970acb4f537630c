// A uPlot chart as an element that follows its width and the colour scheme, and frees itself when removed.
import { el } from './dom.js';
import { dateTime, iso, number } from './format.js';

const FONT = '12px system-ui, sans-serif';
const HEIGHT = 190;
const DAY_S = 86400;
const TIME_TICKS = [
  [365 * DAY_S, '{YYYY}', null, null, null, null, null, null, 1],
  [28 * DAY_S, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [DAY_S, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [60, '{HH}:{mm}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
  [1, '{HH}:{mm}:{ss}', null, null, null, null, null, null, 1],
  [0.001, '{ss}.{fff}', null, null, null, null, null, null, 1],
];
const darkScheme = matchMedia('(prefers-color-scheme: dark)');

// Kept, because asking for a style between two charts makes the browser work out the whole page's styles again.
const colours = new Map();
darkScheme.addEventListener('change', () => colours.clear());

function colour(name) {
  if (!colours.has(name)) {
    colours.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim());
  }
  return colours.get(name);
}

/** Labelled lines across the plot: {x} is upright and {y} is level. */
function drawRules(plot, rules) {
  const { ctx, bbox } = plot;
  const ratio = uPlot.pxRatio;
  ctx.save();
  ctx.font = FONT.replace('12', 12 * ratio);
  ctx.textBaseline = 'top';
  ctx.lineWidth = ratio;
  ctx.setLineDash([4 * ratio, 3 * ratio]);
  for (const [i, rule] of rules.entries()) {
    const upright = rule.x != null;
    const at = upright ? plot.valToPos(rule.x, 'x', true) : plot.valToPos(rule.y, 'y', true);
    const [x0, y0, x1, y1] = upright ? [at, bbox.top, at, bbox.top + bbox.height] : [bbox.left, at, bbox.left + bbox.width, at];
    if (x0 < bbox.left || x1 > bbox.left + bbox.width || y0 < bbox.top || y1 > bbox.top + bbox.height) {
      continue;
    }
    ctx.strokeStyle = ctx.fillStyle = colour(rule.colour ?? 'muted');
    ctx.stroke(new Path2D(`M${x0} ${y0}L${x1} ${y1}`));
    const onLeft = x0 > bbox.left + bbox.width / 2;
    ctx.textAlign = onLeft ? 'right' : 'left';
    ctx.fillText(rule.label ?? '', x0 + (onLeft ? -4 : 4) * ratio, y0 + (2 + 14 * rules.slice(0, i).filter(one => one.label).length % 28) * ratio);
  }
  ctx.restore();
}

function axis(more) {
  const line = { stroke: colour('line'), width: 1 };
  return { stroke: colour('muted'), font: FONT, labelFont: FONT, labelSize: 16, grid: line, ticks: { ...line, size: 4 }, ...more };
}

const tickLabels = (_, ticks) => ticks.map(tick => (tick == null ? '' : number(tick, 7)));

const roundTicks = (_plot, _axis, low, high) =>
  [0.001, 0.01, 0.1, 1, 10, 100, 1000].flatMap(decade => [decade, 2 * decade, 5 * decade]).filter(tick => tick >= low && tick <= high);

// Wide enough for its longest label.
const axisWidth = (_, labels) => Math.max(40, 16 + 7 * Math.max(0, ...(labels ?? []).map(label => label.length)));

function seriesOptions(series) {
  const stroke = colour(series.colour ?? 'accent');
  const shape = series.dots
    ? { paths: () => null, points: { show: true, size: series.dots, width: 1, stroke, fill: series.hollow ? 'transparent' : stroke } }
    : { width: series.edge ? 0 : series.width ?? 1.5, dash: series.dash?.map(length => length * uPlot.pxRatio), spanGaps: series.spanGaps,
      points: { show: false, size: 5, fill: stroke, filter: () => (series.lone?.length ? series.lone : null) } };
  return { label: series.label, stroke, scale: series.backdrop ? 'backdrop' : 'y', ...shape };
}

function options(spec, width, readout) {
  const bandOf = band => ({ series: band.between.map(series => spec.series.indexOf(series) + 1), fill: colour(band.colour ?? 'band') });
  return {
    width,
    height: spec.height,
    padding: [8, 20, 0, 0],
    tzDate: timeS => uPlot.tzDate(new Date(timeS * 1000), 'Etc/UTC'),
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: true, setScale: !spec.onZoom, dist: 8 } },
    scales: {
      x: {
        time: !spec.xLabel,
        ...(spec.xRange && { min: spec.xRange[0], max: spec.xRange[1] }),
        // Left alone, a logarithmic axis would run on to whole decades.
        ...(spec.logX && { distr: 3, range: (_, low, high) => [low, high] }),
      },
    },
    axes: [
      axis(spec.xLabel
        ? { label: spec.xLabel, size: 26, values: tickLabels, ...(spec.logX && { splits: roundTicks, filter: (_, ticks) => ticks }) }
        : { size: spec.undated ? 26 : 40, space: 70, values: TIME_TICKS }),
      axis({ values: tickLabels, size: axisWidth, space: 22 }),
    ],
    series: [{}, ...spec.series.map(seriesOptions)],
    bands: (spec.bands ?? []).map(bandOf),
    hooks: {
      draw: [plot => drawRules(plot, spec.rules ?? [])],
      setCursor: [plot => { readout.textContent = plot.cursor.idx == null ? spec.summary ?? '' : valuesAt(spec, plot.cursor.idx); }],
      setSelect: [plot => plot.select.width && spec.onZoom?.(...[0, plot.select.width].map(offset => plot.posToVal(plot.select.left + offset, 'x')))],
    },
  };
}

function valuesAt(spec, index) {
  const where = spec.xLabel ? number(spec.x[index]) : dateTime(iso(spec.x[index]));
  const values = spec.series.filter(series => !series.edge && !series.backdrop && series.y[index] != null).map(series => number(series.y[index], 5));
  return `${where}: ${values.join(', ')}`;
}

class Chart extends HTMLElement {
  #plot;

  // The observer first calls after layout and before painting, so a page of charts is measured once and each is drawn once.
  #resizes = new ResizeObserver(([{ contentRect }]) => this.#draw(Math.floor(contentRect.width)));
  #recolour = () => this.#draw(this.clientWidth);

  connectedCallback() {
    this.style.height = `${this.spec.height}px`;
    this.#resizes.observe(this);
    darkScheme.addEventListener('change', this.#recolour);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    darkScheme.removeEventListener('change', this.#recolour);
    this.#plot?.destroy();
  }

  #draw(width) {
    this.#plot?.destroy();
    this.#plot = new uPlot(options(this.spec, width, this.readout), [this.spec.x, ...this.spec.series.map(series => series.y)], this);
  }
}

customElements.define('data-chart', Chart);

/**
 * A titled chart. `spec.x` rises, and is time unless there is an `xLabel`. Each of `spec.series` has a `y` of the same length, and is a line,
 * `dots` of a size, the unseen `edge` of one of `spec.bands`, or a `backdrop` with a scale of its own.
 */
export function chart(spec) {
  const readout = el('span', { class: 'readout' }, spec.summary);
  const label = [spec.title, spec.unit, spec.summary].filter(Boolean).join(', ');
  return el('figure', null,
    el('figcaption', null, el('span', null, el('strong', null, spec.title), spec.unit && ` ${spec.unit}`), readout),
    Object.assign(el('data-chart', { role: 'img', 'aria-label': label }), { spec: { height: HEIGHT, ...spec }, readout }));
}

/** Puts series that each have an `x` of their own on one rising axis. Points that share an x are all kept. */
export function interleave(seriesList) {
  const points = seriesList.flatMap(series => series.x.map((x, i) => ({ x, y: series.y[i], series }))).sort((a, b) => a.x - b.x);
  return {
    x: points.map(point => point.x),
    series: seriesList.map(series => ({ ...series, y: points.map(point => (point.series === series ? point.y : null)) })),
  };
}

/** Says what the marks mean, each as [the class of its sample, its words]. */
export const legend = entries => el('ul', { class: 'legend' }, entries.map(([mark, text]) => el('li', null, el('i', { class: mark }), text)));
