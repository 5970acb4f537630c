// The last minute of each channel, beside its spectrum.
import { get } from '../lib/api.js';
import { dateTime } from '../lib/format.js';
import { panel } from '../lib/panel.js';
import { link } from '../lib/route.js';
import { card, empty, grid, menu, note } from '../lib/widgets.js';
import { status } from '../parts/header.js';
import { signalChart, spectrumChart } from '../parts/signal-charts.js';

const PER_PAGE = 8;

async function loadChannels(channel) {
  const [signal, spectra, { data }] = await Promise.all([get('signal', { channel, points: 500 }), get('spectra', { channel }), status()]);
  return { signal, spectra, stale: data.stale };
}

function pages(ids, first) {
  const options = Array.from({ length: Math.ceil(ids.length / PER_PAGE) }, (_, page) => ({
    label: `${ids[page * PER_PAGE]} to ${ids.slice(0, (page + 1) * PER_PAGE).at(-1)}`,
    href: link('live', { page }),
    chosen: page * PER_PAGE === first,
  }));
  return options.length > 1 && menu('Channels', options);
}

const drawChannels = ({ signal, spectra, stale }) => signal.start && [
  note(stale ? 'Not live: these are the last samples that came.' : 'The newest samples.', ` They start ${dateTime(signal.start)} UTC.`),
  signal.channels.map(channel => grid(
    signalChart(signal, channel),
    spectra.channels.filter(one => one.id === channel.id).map(one => spectrumChart(spectra, one)))),
];

function draw(ids, page) {
  if (!ids.length) {
    return empty('No samples have arrived since the monitor started. Health shows whether the sources are open.');
  }
  const first = page > 0 && page * PER_PAGE < ids.length ? page * PER_PAGE : 0;
  return [pages(ids, first), panel(1, () => loadChannels(ids.slice(first, first + PER_PAGE)), drawChannels)];
}

const loadIds = async () => (await get('signal', { points: 1 })).channels.map(channel => channel.id);

export const liveView = query => [card('Signals and spectra', panel(5, loadIds, ids => draw(ids, parseInt(query.page))))];
