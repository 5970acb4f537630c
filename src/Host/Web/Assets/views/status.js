// The first screen: whether the bridge is fine, how fresh that is, and what needs doing.
import { get } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { dateTime, duration } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { itemLink } from '../lib/route.js';
import { card, empty, grid, icon, note } from '../lib/widgets.js';
import { alertList, handling } from '../parts/alert-list.js';
import { baselineState } from '../parts/baseline-state.js';
import { bridgeSketch } from '../parts/bridge-sketch.js';
import { status } from '../parts/header.js';
import { modeTable } from '../parts/mode-table.js';
import { signalChart } from '../parts/signal-charts.js';
import { chosenRange } from '../parts/time-range.js';
import { changeChart, changeLegend, labelsOf, loadTrends, onsetRules, seriesName, valueChart, valueLegend } from '../parts/trend-charts.js';

const MOST_ALERTS = 5;

function freshness({ data, simulated }) {
  if (!data.newest) {
    return 'No data yet.';
  }
  if (data.age_s == null) {
    return `The newest data is stamped ${dateTime(data.newest)} UTC, which is ahead of the gateway's clock.`;
  }
  const age = data.age_s < 5 ? 'Data is arriving now' : `The newest data is ${duration(data.age_s)} old`;
  return `${age}: ${dateTime(data.newest)} ${simulated ? 'in simulated time' : 'UTC'}.`;
}

function verdict(now) {
  const { level, headline, detail, alert_id: alertId } = now.verdict;
  const main = now.alerts.find(alert => alert.id === alertId);
  const others = now.alerts.filter(alert => alert !== main);
  return [
    el('section', { class: `verdict ${level}` },
      el('h2', null, icon(level), headline),
      el('p', { class: `freshness ${now.data.stale ? 'stale' : ''}` }, freshness(now)),
      el('p', null, detail),
      main && el('p', { class: 'action' }, el('a', { class: 'button', href: itemLink('alerts', main.id) }, 'Open the alert'), handling(main))),
    others.length > 0 && card(main ? 'Also open' : 'Open alerts', alertList(others.slice(0, MOST_ALERTS)),
      others.length > MOST_ALERTS && el('a', { href: '#alerts' }, `${others.length - MOST_ALERTS} more`)),
    now.problems.length > 0 && card('The monitor needs attention',
      el('ul', { class: 'problems' }, now.problems.map(problem => el('li', null, icon('attention'), el('span', null, problem)))),
      el('a', { href: '#health' }, 'Details under Health')),
  ];
}

function bridge([structure, window]) {
  return structure.members.length + structure.stiffnesses.length > 0
    ? card('Stiffness', bridgeSketch(structure))
    : card('Modes', modeTable(window), note('With a structural model in the settings, a sketch here shows where the stiffness has changed.'));
}

/** The one trend that says most: the stiffness under alert, else the first mode against its baseline, else its frequency. */
async function loadKeyTrend() {
  const [{ alerts }, { series }, structure] = await Promise.all([status(), get('series'), get('structure')]);
  const parameter = alerts.find(alert => alert.kind === 'stiffness-change')?.parameter;
  const candidates = measurement => series.filter(one => one.measurement === measurement && (measurement !== 'parameter_change' || one.tags.parameter === parameter));
  const [chosen] = ['parameter_change', 'mode_change', 'mode'].flatMap(candidates);
  const [trend] = chosen ? await loadTrends(chosen.measurement, chosenRange({ span: 'month' }, [chosen]), { tag: seriesName(chosen) }) : [];
  return { trend, measurement: chosen?.measurement, title: trend && labelsOf(structure)(seriesName(trend)), rules: onsetRules(alerts) };
}

function keyTrend({ trend, measurement, title, rules }) {
  if (!trend) {
    return empty('A trend starts once a mode has been found in two windows.');
  }
  return measurement === 'mode'
    ? [valueChart(trend, { field: 'frequency_hz', std: 'frequency_std_hz', unit: 'Hz', rules }), valueLegend([trend], true)]
    : [changeChart(trend, { title, rules }), changeLegend()];
}

const firstChannel = signal => (signal.channels.length ? signalChart(signal, signal.channels[0], { height: 130 }) : empty('No samples have arrived since the monitor started.'));

export const statusView = () => [
  panel(1, status, verdict),
  grid(
    panel(5, () => Promise.all([get('structure'), get('modes')]), bridge),
    card('Trend', panel(5, loadKeyTrend, keyTrend), el('a', { href: '#trends' }, 'All trends')),
    card('Baseline', panel(1, async () => (await status()).baseline ?? null, baselineState)),
    card('Latest signal', panel(2, () => get('signal', { points: 300, limit: 1 }), firstChannel))),
];
