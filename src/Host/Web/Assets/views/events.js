// Earthquakes: the list, and one of them with its record.
import { apiUrl, get } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { STANDARD_GRAVITY, change, dateTime, number } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { itemLink } from '../lib/route.js';
import { card, empty, facts, grid, note, table } from '../lib/widgets.js';
import { signalChart } from '../parts/signal-charts.js';

const MOST_EVENTS = 50;
const MOST_CHANNELS = 24;

const inG = acceleration => acceleration != null && `${number(acceleration / STANDARD_GRAVITY, 3)} g`;

const when = event => `${dateTime(event.start)} UTC${event.start_approximate ? ' (approximate)' : ''}`;

function list({ events }) {
  if (!events.length) {
    return empty('No earthquake has been recorded. One appears here when the trigger fires, or when a strong-motion file is read.');
  }
  return [
    el('ul', { class: 'rows' }, events.map(event => el('li', null,
      el('a', { href: itemLink('events', event.id) }, el('strong', null, when(event)), el('span', null, event.summary))))),
    events.length === MOST_EVENTS && note(`These are the newest ${MOST_EVENTS}. The command bridgemon events searches them all.`),
  ];
}

function outcome(comparison) {
  if (comparison.lasting) {
    return '▼ lasting loss';
  }
  return comparison.settled ? 'no lasting loss' : 'still settling';
}

const report = event => card(`Earthquake, ${when(event)}`,
  facts([
    ['Peak on the ground', inG(event.peak_ground_acceleration)],
    ['Peak on the structure', inG(event.peak_structure_acceleration)],
    ['Arias intensity', event.arias_intensity != null && `${number(event.arias_intensity, 3)} m/s`],
    ['Record', `${number(event.duration_s, 3)} s of ${event.channels.length} channels`],
    ['Station', event.station],
  ]),
  event.comparisons.length > 0 && table(['Mode', 'Before, Hz', 'After, Hz', 'Change', 'Outcome'],
    event.comparisons.map(one => [one.mode, number(one.before_hz), number(one.after_hz), change(one.change_percent, one.change_std_percent), outcome(one)])),
  event.notes.map(text => note(text)),
  el('p', null, el('a', { class: 'button', href: apiUrl(`events/${encodeURIComponent(event.id)}/report`) }, 'Open the full report')));

const record = signal => card('Record',
  grid(signal.channels.slice(0, MOST_CHANNELS).map(channel => signalChart(signal, channel, { xLabel: 's' }))),
  signal.channels.length > MOST_CHANNELS && note(`${signal.channels.length - MOST_CHANNELS} more channels are not drawn.`));

export const eventsView = () => [card('Earthquakes', panel(15, () => get('events', { limit: MOST_EVENTS }), list))];

export const eventView = id => [
  panel(15, () => get(`events/${encodeURIComponent(id)}`), report),
  panel(600, () => get(`events/${encodeURIComponent(id)}/signal`, { points: 500 }), record),
];
