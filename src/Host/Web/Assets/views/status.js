// The first screen: whether the bridge is fine, how fresh that is, and what needs doing.
import { get } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { dateTime, duration, seconds } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { itemLink } from '../lib/route.js';
import { card, empty, grid, icon, note } from '../lib/widgets.js';
import { alertList, handling } from '../parts/alert-list.js';
import { baselineState } from '../parts/baseline-state.js';
import { bridgeSketch } from '../parts/bridge-sketch.js';
import { clearestModes } from '../parts/evidence.js';
import { status } from '../parts/header.js';
import { modeTable } from '../parts/mode-table.js';
import { signalChart } from '../parts/signal-charts.js';
import { chosenRange } from '../parts/time-range.js';
import { changeChart, changeLegend, labelsOf, loadTrends, onsetRules, seriesName, valueChart, valueLegend } from '../parts/trend-charts.js';

const MOST_ALERTS = 5;
const TREND_HEIGHT = 260;

/** A series with no point in this long is of a mode that is no longer found. */
const ABSENT_S = 86400;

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

/** Only what is shown, so that the panel stands still while nothing changes. */
async function loadVerdict() {
  const now = await status();
  return { ...now.verdict, alerts: now.alerts, problems: now.problems, freshness: freshness(now), stale: now.data.stale };
}

function verdict(now) {
  const main = now.alerts.find(alert => alert.id === now.alert_id);
  const others = now.alerts.filter(alert => alert !== main);
  return [
    el('section', { class: `verdict ${now.level}` },
      el('h2', null, icon(now.level), now.headline),
      el('p', { class: 'lead' }, now.detail),
      el('p', { class: `freshness ${now.stale ? 'stale' : ''}` }, now.freshness),
      main && el('p', { class: 'action' }, el('a', { class: 'button', href: itemLink('alerts', main.id) }, 'Open the alert'), handling(main))),
    others.length > 0 && card(main ? 'Also open' : 'Open alerts', alertList(others.slice(0, MOST_ALERTS)),
      others.length > MOST_ALERTS && el('a', { href: '#alerts' }, `${others.length - MOST_ALERTS} more`)),
    now.problems.length > 0 && card('The monitor needs attention',
      el('ul', { class: 'problems' }, now.problems.map(problem => el('li', null, icon('attention'), el('span', null, problem)))),
      el('a', { href: '#health' }, 'Details under Health')),
  ];
}

async function loadBridge() {
  const structure = await get('structure');
  return structure.members.length + structure.stiffnesses.length > 0 ? { structure } : { latest: await get('modes') };
}

const bridge = ({ structure, latest }) => (structure
  ? card('Stiffness', bridgeSketch(structure))
  : card('Modes', modeTable(latest), note('With a structural model in the settings, a sketch here shows where the stiffness has changed.')));

/** The one trend that says most: the stiffness or the mode under alert, else the first mode against its baseline, else its frequency. */
async function loadKeyTrend() {
  const [now, { series }, structure] = await Promise.all([status(), get('series'), get('structure')]);
  const alert = now.alerts.find(one => one.kind === 'stiffness-change');
  const [clearest] = clearestModes(alert);
  const ofAlert = series.filter(one => one.measurement.endsWith('_change') && seriesName(one) === (alert?.parameter ?? clearest));
  const chosen = [...ofAlert, ...['mode_change', 'mode'].flatMap(measurement => series.filter(one => one.measurement === measurement))]
    .find(one => seconds(one.last) > seconds(now.data.analysed) - ABSENT_S);
  const [trend] = chosen ? await loadTrends(chosen.measurement, chosenRange({ span: 'month' }, [chosen], now), { tag: seriesName(chosen) }) : [];
  return { trend, measurement: chosen?.measurement, title: trend && labelsOf(structure)(seriesName(trend)), rules: onsetRules(now.alerts) };
}

function keyTrend({ trend, measurement, title, rules }) {
  if (!trend) {
    return empty('A trend starts once a mode has been found in two windows.');
  }
  return measurement === 'mode'
    ? [valueChart(trend, { field: 'frequency_hz', std: 'frequency_std_hz', unit: 'Hz', rules, height: TREND_HEIGHT }), valueLegend([trend], true)]
    : [changeChart(trend, { title, rules, height: TREND_HEIGHT }), changeLegend()];
}

const firstChannel = signal => (signal.channels.length
  ? signalChart(signal, signal.channels[0], { height: 130 })
  : empty('No samples have arrived since the monitor started.'));

export const statusView = () => [
  panel(1, loadVerdict, verdict),
  grid(
    panel(5, loadBridge, bridge),
    card('Trend', panel(5, loadKeyTrend, keyTrend), el('a', { href: '#trends' }, 'All trends')),
    card('Baseline', panel(1, async () => (await status()).baseline ?? null, baselineState)),
    card('Latest signal', panel(2, () => get('signal', { points: 300, limit: 1 }), firstChannel))),
];
