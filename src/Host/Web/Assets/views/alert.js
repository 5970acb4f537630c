// One alert: what it says, who has it in hand, and the evidence for it.
import { get } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { change, dateTime, words } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { itemLink } from '../lib/route.js';
import { card, facts, grid } from '../lib/widgets.js';
import { acknowledgeForm } from '../parts/acknowledge-form.js';
import { severityBadge } from '../parts/alert-list.js';
import { evidence } from '../parts/evidence.js';
import { drawEvidenceTrends, loadEvidenceTrends } from '../parts/evidence-trends.js';

function delivery(alert) {
  if (alert.notified) {
    return `queued for them ${dateTime(alert.notified)} UTC`;
  }
  return alert.silenced ? 'not told: a silence holds it back' : 'none takes this alert';
}

const summary = alert => [
  el('h2', { class: 'row-title' }, severityBadge(alert), words(alert.kind)),
  el('p', { class: 'message' }, alert.message),
  facts([
    ['Change', alert.change_percent != null && change(alert.change_percent, alert.change_std_percent)],
    ['Channel', alert.channel],
    ['Onset', `${dateTime(alert.onset)} UTC`],
    ['Raised', `${dateTime(alert.time)} UTC`],
    ['Cleared', alert.cleared && `${dateTime(alert.cleared)} UTC. ${alert.resolution ?? ''}`],
    ['Subscribers', delivery(alert)],
    ['Id', alert.id],
  ]),
  alert.evidence?.event && el('a', { href: itemLink('events', alert.evidence.event) }, 'Open the earthquake'),
];

function answer({ id, by, at, cleared }, self) {
  if (by) {
    return el('p', { class: 'acknowledged' }, 'Acknowledged by ', el('strong', null, by), `, ${dateTime(at)} UTC.`);
  }
  return !cleared && acknowledgeForm(id, () => self.reload());
}

export function alertView(id) {
  const load = () => get(`alerts/${encodeURIComponent(id)}`);
  const loadAnswer = async () => {
    const alert = await load();
    return { id, by: alert.acknowledged_by, at: alert.acknowledged_at, cleared: alert.state === 'cleared' };
  };
  // The form has a panel of its own, so that fresh figures do not wipe a name that is being typed.
  const draw = () => [
    el('section', { class: 'card' }, grid(el('div', { class: 'stack' }, panel(3, load, summary)), el('div', { class: 'stack' }, panel(3, loadAnswer, answer)))),
    panel(10, async () => loadEvidenceTrends(await load()), drawEvidenceTrends),
    panel(3, async () => (await load()).evidence ?? null, figures => figures && card('Evidence in figures', evidence(figures))),
  ];
  // An id that is not there is reported once, and not by every panel.
  return [panel(10, async () => (await load()).id, draw)];
}
