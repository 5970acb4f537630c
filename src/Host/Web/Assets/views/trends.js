// Trends over a chosen time: one topic at a time, with a chart for each of its series.
import { get } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { seconds } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { link } from '../lib/route.js';
import { empty, grid, menu, note } from '../lib/widgets.js';
import { status } from '../parts/header.js';
import { scatterLegend, temperatureScatter } from '../parts/temperature-scatter.js';
import { chosenRange, coverage, spanChoices, zoomTo } from '../parts/time-range.js';
import { changeChart, changeLegend, labelsOf, loadTrends, onsetRules, seriesName, valueChart, valueLegend } from '../parts/trend-charts.js';
import { TOPICS } from '../parts/trend-topics.js';

const MOST_CHARTS = 24;

async function load(topic, query) {
  const [{ series: stored }, { alerts }, structure, now] = await Promise.all([get('series'), get('alerts'), get('structure'), status()]);
  const own = stored.filter(series => series.measurement === topic.measurement);
  if (!own.length) {
    return null;
  }
  const range = chosenRange(query, own, now);
  const names = own.map(seriesName);
  const wanted = own.filter((_, i) => (query.series ? names[i] === query.series : i < MOST_CHARTS));
  const tag = names.length > MOST_CHARTS ? wanted.map(series => Object.values(series.tags)[0]) : null;
  const [series, weather] = await Promise.all([
    loadTrends(topic.measurement, range, { tag, field: topic.field && [topic.field, topic.std].filter(Boolean) }),
    topic.weather ? loadTrends('environment', range) : [],
  ]);
  const isStiffness = one => structure.stiffnesses.some(stiffness => stiffness.name === one.tags.parameter);
  return {
    range,
    hasEarlier: own.some(one => seconds(one.first) < range[0]),
    names,
    weather,
    series: series
      .filter(one => !topic.field || one.fields[topic.field])
      .sort((a, b) => isStiffness(b) - isStiffness(a))
      .map(one => ({ ...one, title: labelsOf(structure)(seriesName(one)) || topic.label })),
    changes: alerts.filter(alert => alert.kind === 'stiffness-change').map(({ kind, onset, state }) => ({ kind, onset, state })),
  };
}

const pick = (label, key, names, chosen, query) =>
  menu(label, names.map(name => ({ label: name || 'the first ones', href: link('trends', { ...query, [key]: name }), chosen: name === chosen })));

function againstWeather({ series, weather, changes }, query) {
  if (!weather.length) {
    return empty('No temperature was measured in this time. A column or a channel in degC is taken as one.');
  }
  const chosen = weather.find(one => seriesName(one) === query.against) ?? weather.find(one => one.tags.unit === 'degC') ?? weather[0];
  const onset = changes.find(alert => alert.state !== 'cleared')?.onset;
  const onsetS = onset && seconds(onset);
  return [
    weather.length > 1 && pick('Against', 'against', weather.map(seriesName), seriesName(chosen), query),
    series.some(one => one.thinned) && note('Each point is the mean of neighbouring windows. Choose a shorter time for single ones.'),
    scatterLegend(onsetS),
    grid(series.map(mode => temperatureScatter(mode, chosen, onsetS))),
  ];
}

function againstTime({ series, weather, changes, range }, topic, query) {
  const shared = { xRange: range, rules: onsetRules(changes), onZoom: zoomTo(query) };
  const draw = one => (topic.field
    ? valueChart(one, { ...topic, title: one.title, ...shared })
    : changeChart(one, { title: one.title, ...shared }));
  return [
    topic.field ? valueLegend(series, Boolean(topic.std)) : changeLegend(),
    grid(series.map(draw), weather.slice(0, 2).map(one => valueChart(one, { field: 'value', ...shared }))),
  ];
}

function draw(data, topic, query) {
  if (!data?.series.length) {
    return empty(data ? 'Nothing of this was stored in the chosen time.' : topic.absent);
  }
  return [
    coverage(data.series, data.hasEarlier, query),
    data.names.length > MOST_CHARTS && pick(`Of ${data.names.length} series`, 'series', ['', ...data.names], query.series, query),
    topic.scatter ? againstWeather(data, query) : againstTime(data, topic, query),
  ];
}

export function trendsView(query) {
  const topic = TOPICS.find(one => one.key === query.show) ?? TOPICS[0];
  const topics = TOPICS.map(one => ({ label: one.label, href: link('trends', { ...query, show: one.key, series: null }), chosen: one === topic }));
  return [el('section', { class: 'card' },
    el('div', { class: 'controls' }, menu('Show', topics), spanChoices(query)),
    panel(10, () => load(topic, query), data => draw(data, topic, query)))];
}
