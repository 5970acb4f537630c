// The small pieces that every view is made of.
import { el, present, svg } from './dom.js';

// Each level has a shape of its own, so that colour is never the only signal.
const ICONS = {
  fine: ['M12 1a11 11 0 1 0 0 22 11 11 0 0 0 0-22z', 'M7 12.5l3.5 3.5L17 8.5'],
  unknown: ['M5 2h14a3 3 0 0 1 3 3v14a3 3 0 0 1-3 3H5a3 3 0 0 1-3-3V5a3 3 0 0 1 3-3z', 'M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 2.2M12 17.5v.01'],
  attention: ['M12 1l12 21H0z', 'M12 9v5.5M12 18.5v.01'],
  alarm: ['M7.5 1h9L23 7.5v9L16.5 23h-9L1 16.5v-9z', 'M12 6.5v7M12 17.5v.01'],
};

export const icon = level => svg('svg', { class: `icon ${level}`, viewBox: '0 0 24 24', 'aria-hidden': 'true' }, ICONS[level].map(d => svg('path', { d })));

export const badge = (level, text) => el('span', { class: `badge ${level}` }, icon(level), text);

export const card = (title, ...content) => el('section', { class: 'card' }, el('h2', null, title), content);

export const note = (...text) => el('p', { class: 'note' }, text);

/** Says why there is nothing to show, and what will bring something. */
export const empty = (...text) => el('p', { class: 'empty' }, text);

export const grid = (...items) => el('div', { class: 'grid' }, items);

export const smallGrid = (...items) => el('div', { class: 'grid small' }, items);

export const table = (headings, rows) => el('div', { class: 'scroller' }, el('table', null,
  el('thead', null, el('tr', null, headings.map(heading => el('th', { scope: 'col' }, heading)))),
  el('tbody', null, rows.map(row => el('tr', null, row.map(cell => el('td', null, cell)))))));

/** Pairs of a term and its value. One with no value is left out. */
export const facts = pairs => el('dl', null,
  pairs.filter(([, value]) => present(value).length).map(([term, value]) => [el('dt', null, term), el('dd', null, value)]));

/** Links of which one is chosen, each as {label, href, chosen}. */
export const choices = (label, options) => el('nav', { class: 'choices', 'aria-label': label },
  options.map(option => el('a', { href: option.href, 'aria-current': option.chosen && 'true' }, option.label)));

/** The same as a drop-down list, for when there are many. */
export const menu = (label, options) => el('label', { class: 'menu' }, label,
  el('select', { change: event => { location.hash = event.target.value; } },
    options.map(option => el('option', { value: option.href, selected: option.chosen && '' }, option.label))));
