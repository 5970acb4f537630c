// Every alert, and the silences in force.
import { get } from '../lib/api.js';
import { dateTime } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { card, empty, note, table } from '../lib/widgets.js';
import { alertList } from '../parts/alert-list.js';

function draw({ alerts, total, silences }) {
  const open = alerts.filter(alert => alert.state !== 'cleared');
  const cleared = alerts.filter(alert => alert.state === 'cleared');
  return [
    card('Open alerts', open.length ? alertList(open) : empty('No alert is open.')),
    silences.length > 0 && card('Silences', note('Alerts of these kinds are recorded, but not sent.'), table(['Kinds', 'Until', 'By', 'Reason'],
      silences.map(silence => [silence.kinds.join(', ') || 'all but earthquakes', dateTime(silence.until), silence.by, silence.reason]))),
    cleared.length > 0 && card('Cleared', alertList(cleared)),
    total > alerts.length && note(`${total - alerts.length} older ones are not shown. The command bridgemon alerts --all lists them.`),
  ];
}

export const alertsView = () => [panel(3, () => get('alerts'), draw)];
