// The bridge's name and state above every view, and the warning when contact with the gateway is lost.
import { get } from '../lib/api.js';
import { duration } from '../lib/format.js';
import { badge } from '../lib/widgets.js';

const EVERY_MS = 2000;
const PATIENCE_MS = 8000;
const LEVEL_WORDS = { fine: 'Fine', unknown: 'Not known', attention: 'Attention', alarm: 'Alarm' };
const byId = id => document.getElementById(id);

let asked = { atMs: -Infinity };
let heardMs;
let site = 'BridgeMonitor';

/** The status, asked for once however many parts of the page want it. */
export function status() {
  if (!asked.pending && Math.abs(Date.now() - asked.atMs) >= EVERY_MS) {
    const ask = { atMs: Date.now(), pending: true };
    ask.reply = get('status', {}, { signal: AbortSignal.timeout(PATIENCE_MS) }).finally(() => { ask.pending = false; });
    asked = ask;
  }
  return asked.reply;
}

function showState(level, text) {
  if (byId('state').textContent !== text) {
    byId('state').replaceChildren(badge(level, text));
  }
  document.title = `${text} · ${site}`;
}

function showContact(lost) {
  byId('disconnected').hidden = !lost;
  document.body.classList.toggle('disconnected', lost);
}

export async function refreshHeader() {
  try {
    const now = await status();
    heardMs = Date.now();
    site = now.site;
    byId('site').textContent = site;
    byId('version').textContent = `BridgeMonitor ${now.version}`;
    byId('simulated').hidden = !now.simulated;
    showState(now.verdict.level, LEVEL_WORDS[now.verdict.level]);
    showContact(false);
  } catch (error) {
    const since = heardMs ? ` What is shown is from ${duration((Date.now() - heardMs) / 1000)} ago, and may no longer be true.` : '';
    byId('disconnected').textContent = `No contact. ${error.message}${since} The page keeps trying.`;
    showState('unknown', 'No contact');
    showContact(true);
  }
}
