// Whether the baseline is learning, ready or outside what it has seen, and how near the evidence is to an alert.
import { el } from '../lib/dom.js';
import { badge, empty, note } from '../lib/widgets.js';

const PHASES = { learning: ['unknown', 'Learning'], ready: ['fine', 'Ready'], outside: ['attention', 'Outside what it has seen'] };

function evidenceMeter(evidence) {
  const text = evidence >= 1 ? 'past the threshold of an alert' : `${Math.round(100 * evidence)}% of the threshold of an alert`;
  return el('label', { class: 'gauge' }, `Evidence of a change: ${text}`, el('progress', { class: evidence >= 1 && 'full', max: 1, value: Math.min(1, evidence) }));
}

export function baselineState(baseline) {
  if (!baseline) {
    return empty('Learning starts with the first analysed window.');
  }
  return [
    el('p', null, badge(...PHASES[baseline.phase])),
    note(baseline.text),
    baseline.phase === 'learning' && el('progress', { max: baseline.needed, value: baseline.learned, 'aria-label': 'Windows learned' }),
    baseline.evidence != null && evidenceMeter(baseline.evidence),
  ];
}
