// Samples and their spectra.
import { chart } from '../lib/chart.js';
import { number, seconds, unit } from '../lib/format.js';

/** One channel's envelope, against the clock or, given an `xLabel`, against seconds from its start. */
export function signalChart(signal, channel, spec = {}) {
  const startS = spec.xLabel ? 0 : seconds(signal.start);
  const values = [...channel.min, ...channel.max].filter(value => value != null);
  return chart({
    title: channel.id,
    unit: unit(channel.unit),
    summary: values.length ? `${number(Math.max(...values) - Math.min(...values), 3)} peak to peak` : 'no samples',
    height: 150,
    undated: true,
    // The line runs through each step's least and greatest sample in turn, which fills the envelope.
    x: channel.min.flatMap((_, i) => [startS + i * signal.step_s, startS + (i + 0.5) * signal.step_s]),
    series: [{ y: channel.min.flatMap((least, i) => [least, channel.max[i]]), width: 1 }],
    ...spec,
  });
}

export function spectrumChart(spectra, channel) {
  const y = channel.density.slice(1).map(density => (density > 0 ? 10 * Math.log10(density) : null));
  const x = y.map((_, i) => (i + 1) * spectra.step_hz);
  const levels = y.filter(level => level != null);
  return chart({
    title: `${channel.id} spectrum`,
    unit: channel.unit ? `dB re 1 (${unit(channel.unit)})²/Hz` : 'dB',
    summary: levels.length ? `peak ${number(x[y.indexOf(Math.max(...levels))], 3)} Hz` : 'none: flat or broken by gaps',
    xLabel: 'Hz',
    height: 150,
    x,
    series: [{ y, width: 1 }],
  });
}
