// The health of the sensors, and of the monitor itself.
import { get } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { bytes, count, dateTime, duration, number, seconds, unit, words } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { itemLink } from '../lib/route.js';
import { badge, card, empty, facts, grid, note, smallGrid } from '../lib/widgets.js';
import { status } from '../parts/header.js';

const RECENT_S = 3600;

function sensorState({ faults, state, figures, last_seen: lastSeen }, { stale, analysed }) {
  const fault = word => badge('attention', `${words(word)}${figures.used === 0 ? ', left out' : ''}`);
  if (faults.length) {
    return faults.map(alert => el('a', { href: itemLink('alerts', alert.id) }, fault(alert.evidence?.fault ?? 'fault')));
  }
  if (!lastSeen) {
    return badge('unknown', 'Not judged yet');
  }
  // Nothing judges a thermometer, so all that can be said is whether it still reports.
  if (!state) {
    return stale || seconds(lastSeen) < seconds(analysed) - RECENT_S ? badge('unknown', 'No recent reading') : badge('fine', 'Reporting');
  }
  if (state !== 'ok') {
    return fault(state);
  }
  return stale ? badge('unknown', 'Was healthy') : badge('fine', 'Healthy');
}

function level({ figures, unit: symbol }) {
  const value = figures.rms ?? figures.value;
  return value != null && [number(value, 3), symbol && unit(symbol), figures.rms != null && 'RMS'].filter(Boolean).join(' ');
}

const sensor = (channel, freshness) => el('div', { class: 'sensor-state' },
  el('span', { class: 'row-title' }, el('strong', null, channel.id), sensorState(channel, freshness)),
  el('small', null, [level(channel), channel.last_seen && dateTime(channel.last_seen)].filter(Boolean).join(' · ')));

async function loadSensors() {
  const [{ channels }, { data: { stale, analysed } }] = await Promise.all([get('sensors'), status()]);
  return { channels, freshness: { stale, analysed } };
}

const sensors = ({ channels, freshness }) => (channels.length
  ? smallGrid([...channels].sort((a, b) => b.faults.length - a.faults.length).map(channel => sensor(channel, freshness)))
  : empty('No sensor has sent anything yet.'));

const rows = items => el('ul', { class: 'rows' }, items.map(([title, ...lines]) => el('li', null,
  el('div', null, el('span', { class: 'row-title' }, title), lines.filter(Boolean).map(line => el('span', null, line))))));

const source = one => [[one.open ? badge('fine', 'Open') : badge('attention', 'Closed'), one.name], !one.open && one.problem];

const delivery = one => [
  [one.problem ? badge('attention', 'Failing') : badge('fine', 'No failure'), one.destination],
  one.problem,
  one.waiting > 0 && `${count(one.waiting, 'item')} waiting, the oldest since ${dateTime(one.waiting_since)} UTC.`,
];

const omissions = (title, { total, latest }, explanation) => total > 0 && card(`${title}: ${total.toLocaleString('en')}`,
  note(explanation),
  rows(latest.map(item => [el('small', null, `${dateTime(item.time)} · ${item.what}`), item.reason])));

const monitor = gateway => grid(
  card('Sources', rows(gateway.sources.map(source))),
  card('Deliveries', gateway.deliveries.length
    ? rows(gateway.deliveries.map(delivery))
    : empty('No subscriber is set up, so alerts appear only here and in the log. Add one under alerts.subscribers in the settings.')),
  card('Analysis and disk', facts([
    ['Behind the data', gateway.lag_s < 1 ? 'not at all' : duration(gateway.lag_s)],
    ['Windows', `${gateway.windows.analysed} analysed, ${gateway.windows.skipped} skipped, ${gateway.windows.failed} failed`],
    ['Disk', gateway.disk_free_bytes + gateway.disk_used_bytes > 0 && `${bytes(gateway.disk_used_bytes)} used, ${bytes(gateway.disk_free_bytes)} free`],
  ])),
  omissions('Windows not analysed', gateway.unanalysed, 'A skipped window had data that was not fit to analyse. In a failed one the analysis broke.'),
  omissions('Input set aside', gateway.set_aside, 'It could not be read. Copies are under set-aside in the data folder.'),
  omissions('Refused by a destination', gateway.refused, 'These will not be sent again. The rest are delivered as usual.'));

export const healthView = () => [card('Sensors', panel(5, loadSensors, sensors)), panel(3, () => get('gateway'), monitor)];
