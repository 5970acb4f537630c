// Alerts as a list of links to their evidence.
import { el } from '../lib/dom.js';
import { dateTime, words } from '../lib/format.js';
import { itemLink } from '../lib/route.js';
import { badge } from '../lib/widgets.js';

const SEVERITY_LEVELS = { info: 'unknown', warning: 'attention', critical: 'alarm' };

export const severityBadge = alert => (alert.state === 'cleared' ? badge('fine', 'Cleared') : badge(SEVERITY_LEVELS[alert.severity], words(alert.severity)));

export function handling(alert) {
  if (alert.acknowledged_by) {
    return `acknowledged by ${alert.acknowledged_by}`;
  }
  return alert.state === 'cleared' ? `cleared ${dateTime(alert.cleared ?? alert.time)}` : 'not acknowledged';
}

export const alertList = alerts => el('ul', { class: 'rows' }, alerts.map(alert => el('li', null, el('a', { href: itemLink('alerts', alert.id) },
  el('span', { class: 'row-title' }, severityBadge(alert), el('strong', null, words(alert.kind))),
  el('span', null, alert.message),
  el('small', null, `${dateTime(alert.time)} · ${handling(alert)}`)))));
