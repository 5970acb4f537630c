// The modes of the newest window.
import { plusMinus } from '../lib/format.js';
import { empty, table } from '../lib/widgets.js';

export function modeTable({ end, modes }) {
  if (!modes.length) {
    return empty(end ? 'No mode was found in the newest window.' : 'The modes appear once a whole window of data has been analysed.');
  }
  return table(['Mode', 'Frequency, Hz', 'Damping, %'], modes.map(mode => [
    mode.name ?? 'new',
    plusMinus(mode.frequency_hz, mode.frequency_std_hz),
    plusMinus(100 * mode.damping_ratio, 100 * mode.damping_std),
  ]));
}
