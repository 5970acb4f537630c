// Every pole of one identification, by frequency and model order, over the spectrum.
import { chart, interleave, legend } from '../lib/chart.js';
import { count } from '../lib/format.js';

/** A band that reaches beyond this multiple of the lowest mode gets a logarithmic axis. */
const WIDEST_LINEAR = 12;

export function stabilisationDiagram({ poles, spectrum, modes }) {
  const logX = modes.length > 0 && spectrum.frequency_hz.at(-1) > WIDEST_LINEAR * modes[0].frequency_hz;
  const lowestHz = logX ? modes[0].frequency_hz / 2 : 0;
  const dots = (keep, style) => {
    const kept = poles.filter(pole => pole.frequency_hz > lowestHz && keep(pole.verdict));
    return { x: kept.map(pole => pole.frequency_hz), y: kept.map(pole => pole.order), ...style };
  };
  const drawn = spectrum.frequency_hz.flatMap((hz, i) => (hz > lowestHz ? [i] : []));
  const { x, series } = interleave([
    { x: drawn.map(i => spectrum.frequency_hz[i]), y: drawn.map(i => spectrum.level_db[i]), backdrop: true, spanGaps: true, colour: 'muted', width: 1 },
    dots(verdict => verdict !== 'mode' && verdict !== 'tone', { dots: 2.5, colour: 'muted' }),
    dots(verdict => verdict === 'tone', { dots: 7, hollow: true, colour: 'alarm' }),
    dots(verdict => verdict === 'mode', { dots: 6 }),
  ]);
  return [
    chart({ title: 'Model order', summary: count(poles.length, 'pole'), xLabel: 'Hz', height: 300, x, series, logX }),
    legend([['dot', 'pole of a mode'], ['ring', 'steady tone, as of a machine'], ['speck', 'rejected pole'], ['thin', 'spectrum, in dB']]),
  ];
}
