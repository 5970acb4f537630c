// The newest window in full: its modes, their shapes, and the diagram that they were picked from.
import { get } from '../lib/api.js';
import { dateTime, number } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { card, grid, note, smallGrid } from '../lib/widgets.js';
import { modeShape } from '../parts/mode-shape.js';
import { modeTable } from '../parts/mode-table.js';
import { stabilisationDiagram } from '../parts/stabilisation-diagram.js';

const draw = ([latest, sensors]) => [
  grid(
    card('Modes',
      latest.end && note(`From the window ${dateTime(latest.start)} to ${dateTime(latest.end)} UTC, each ± one standard deviation.`),
      modeTable(latest),
      latest.tones.length > 0 && note(`Steady tones, which are not modes: ${latest.tones.map(tone => number(tone.frequency_hz)).join(', ')} Hz.`),
      latest.notes.map(text => note(text))),
    latest.poles.length > 0 && card('Stabilisation diagram', stabilisationDiagram(latest))),
  latest.modes.length > 0 && card('Mode shapes',
    note(latest.shapes_reliable
      ? 'The largest entry of each is 1. Whiskers are ± 2 standard deviations.'
      : 'Not reliable: the sensors’ clocks could not be brought into phase in this window. The frequencies still hold.'),
    smallGrid(latest.modes.map(mode => modeShape(mode, sensors)))),
];

export const modesView = () => [panel(5, () => Promise.all([get('modes'), get('structure').then(structure => structure.sensors)]), draw)];
