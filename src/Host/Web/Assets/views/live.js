// The last minute of each channel, beside its spectrum.
import { get } from '../lib/api.js';
import { dateTime, duration } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { link } from '../lib/route.js';
import { card, empty, grid, menu, note } from '../lib/widgets.js';
import { status } from '../parts/header.js';
import { signalChart, spectrumChart } from '../parts/signal-charts.js';

const PER_PAGE = 8;

async function load(page) {
  const { channels } = await get('signal', { points: 1 });
  const ids = channels.map(channel => channel.id);
  const first = page * PER_PAGE < ids.length ? page * PER_PAGE : 0;
  const channel = ids.slice(first, first + PER_PAGE);
  const [signal, spectra, { data }] = await Promise.all([get('signal', { channel, points: 500 }), get('spectra', { channel }), status()]);
  return { ids, first, signal, spectra, staleFor: data.stale && data.age_s != null && duration(data.age_s) };
}

function pages(ids, first) {
  const options = Array.from({ length: Math.ceil(ids.length / PER_PAGE) }, (_, page) => ({
    label: `${ids[page * PER_PAGE]} to ${ids.slice(0, (page + 1) * PER_PAGE).at(-1)}`,
    href: link('live', { page }),
    chosen: page * PER_PAGE === first,
  }));
  return options.length > 1 && menu('Channels', options);
}

function draw({ ids, first, signal, spectra, staleFor }) {
  if (!signal.channels.length) {
    return empty('No samples have arrived since the monitor started. Health shows whether the sources are open.');
  }
  return [
    note(staleFor ? `Not live: these are the last samples that came, ${staleFor} old.` : 'The newest samples.', ` They start ${dateTime(signal.start)} UTC.`),
    pages(ids, first),
    signal.channels.map(channel => grid(
      signalChart(signal, channel),
      spectra.channels.filter(one => one.id === channel.id).map(one => spectrumChart(spectra, one)))),
  ];
}

export const liveView = query => [card('Signals and spectra', panel(1, () => load(Math.max(0, parseInt(query.page) || 0)), draw))];
