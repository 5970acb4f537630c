// Chooses the view from the address, and keeps it and the header up to date.
import { el } from './lib/dom.js';
import { refreshPanels } from './lib/panel.js';
import { currentRoute } from './lib/route.js';
import { refreshHeader } from './parts/header.js';
import { alertView } from './views/alert.js';
import { alertsView } from './views/alerts.js';
import { eventsView, eventView } from './views/events.js';
import { healthView } from './views/health.js';
import { liveView } from './views/live.js';
import { modesView } from './views/modes.js';
import { statusView } from './views/status.js';
import { trendsView } from './views/trends.js';

const BEAT_MS = 1000;
const TABS = new Map([
  ['status', { label: 'Status', view: statusView }],
  ['alerts', { label: 'Alerts', view: alertsView, itemView: alertView }],
  ['trends', { label: 'Trends', view: trendsView }],
  ['modes', { label: 'Modes', view: modesView }],
  ['live', { label: 'Live', view: liveView }],
  ['events', { label: 'Events', view: eventsView, itemView: eventView }],
  ['health', { label: 'Health', view: healthView }],
]);

function show() {
  const route = currentRoute();
  const name = TABS.has(route.tab) ? route.tab : 'status';
  const tab = TABS.get(name);
  const view = document.getElementById('view');
  const choosing = document.activeElement === view.querySelector('select');
  document.querySelectorAll('#tabs a').forEach(anchor => { anchor.ariaCurrent = anchor.hash === `#${name}` ? 'page' : null; });
  view.replaceChildren(...(route.id && tab.itemView ? tab.itemView(route.id) : tab.view(route.query)));
  scrollTo(0, 0);
  if (choosing) {
    view.querySelector('select')?.focus();
  }
}

function beat() {
  refreshHeader();
  if (!document.hidden) {
    refreshPanels();
  }
}

document.getElementById('tabs').append(...[...TABS].map(([name, tab]) => el('a', { href: `#${name}` }, tab.label)));
addEventListener('hashchange', show);
// A phone that wakes up must not show last night's state for even a second more than it has to.
document.addEventListener('visibilitychange', beat);
setInterval(beat, BEAT_MS);
refreshHeader();
show();
