// The figures that a rule attached to its alert. Each kind has its own, so they are laid out by their form.
import { el } from '../lib/dom.js';
import { change, naturalOrder, number, words } from '../lib/format.js';
import { facts, grid, table } from '../lib/widgets.js';

const LABELS = new Map([
  ['strength', 'Evidence, times the threshold'],
  ['windows', 'Windows it rests on'],
  ['change_percent', 'Change'],
  ['candidates', 'Candidates that the data cannot tell apart'],
]);
const UNIT_SUFFIXES = [
  ['_hz', 'Hz'], ['_ms2', 'm/s²'], ['_percent', '%'], ['_s', 's'], ['_deg', '°'], ['_hours', 'h'], ['_m', 'm'], ['_n', 'N'], ['_v', 'V'], ['_ppm', 'ppm'],
];
const ERROR_KEYS = ['std_percent', 'change_std_percent'];

/** A key such as `baseline_hz` as a heading with its unit. */
export function keyLabel(key) {
  const [suffix, unit] = UNIT_SUFFIXES.find(([ending]) => key.endsWith(ending)) ?? [];
  const plain = suffix ? `${words(key.slice(0, -suffix.length))}, ${unit}` : words(key);
  return LABELS.get(key) ?? (key.endsWith('_acceleration') ? `${plain}, m/s²` : plain);
}

function text(value) {
  switch (typeof value) {
    case 'number': return number(value, 5);
    case 'boolean': return value ? 'yes' : 'no';
    case 'string': return value;
    default: return value && Object.values(value).map(text).join(', ');
  }
}

function rowsTable(rows) {
  const keys = [...new Set(rows.flatMap(Object.keys))].filter(key => !ERROR_KEYS.includes(key));
  const cell = (row, key) => (key === 'change_percent' && row[key] != null
    ? el('span', { class: 'unbroken' }, change(row[key], row.std_percent ?? row.change_std_percent))
    : text(row[key]));
  const sorted = [...rows].sort((a, b) => naturalOrder(a[keys[0]], b[keys[0]]));
  return table(keys.map(keyLabel), sorted.map(row => keys.map(key => cell(row, key))));
}

/** The names of the modes in an alert's evidence, those that moved most clearly first. */
export function clearestModes(alert) {
  const clarity = mode => Math.abs(mode.change_percent / mode.std_percent);
  return [...alert?.evidence?.modes ?? []].sort((a, b) => clarity(b) - clarity(a)).map(mode => mode.mode);
}

export function evidence(figures) {
  const isTable = ([, value]) => Array.isArray(value) && typeof value[0] === 'object';
  const entries = Object.entries(figures);
  return [
    facts(entries.filter(entry => !isTable(entry)).map(([key, value]) => [keyLabel(key), text(value)])),
    grid(entries.filter(isTable).map(([key, rows]) => el('div', null, el('h3', null, keyLabel(key)), rowsTable(rows)))),
  ];
}
