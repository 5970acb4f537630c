// The stretch of time that the trends show. It counts back from the data's own end, which may be years ago.
import { el } from '../lib/dom.js';
import { dateTime, iso, seconds, words } from '../lib/format.js';
import { link } from '../lib/route.js';
import { choices } from '../lib/widgets.js';

const DAY_S = 86400;
const SPANS = new Map([['day', DAY_S], ['week', 7 * DAY_S], ['month', 31 * DAY_S], ['year', 366 * DAY_S], ['all', Infinity]]);
const DEFAULT_SPAN = 'year';

/** With room at both ends, and some length even for a lone point. */
export function padded(firstS, lastS) {
  const marginS = (lastS - firstS) / 100 || 600;
  return [firstS - marginS, lastS + marginS];
}

/** The first and last time to show of some series, as the address asks. */
export function chosenRange(query, summaries, status) {
  const zoomed = [seconds(query.from), seconds(query.to)];
  if (zoomed[0] < zoomed[1]) {
    return zoomed;
  }
  const earliestS = Math.min(...summaries.map(series => seconds(series.first)));
  const latestS = Math.max(...summaries.map(series => seconds(series.last)));
  // One file stamped years ahead must not push the real data out of view.
  const strayed = query.span !== 'all' && latestS > seconds(status.time) + DAY_S && seconds(status.data.analysed) > earliestS;
  const lastS = strayed ? seconds(status.data.analysed) : latestS;
  const firstS = Math.max(earliestS, lastS - (SPANS.get(query.span) ?? SPANS.get(DEFAULT_SPAN)));
  return padded(firstS, lastS);
}

const spanLink = (query, span) => link('trends', { ...query, span, from: null, to: null });

export const spanChoices = query => choices('Time range', [...SPANS.keys()].map(span => ({
  label: words(span),
  href: spanLink(query, span),
  chosen: !query.from && span === (query.span ?? DEFAULT_SPAN),
})));

/** Says what the series cover, and where `hasEarlier`, offers the rest. */
export function coverage(seriesList, hasEarlier, query) {
  const firstS = Math.min(...seriesList.map(series => series.time_s[0]));
  const lastS = Math.max(...seriesList.map(series => series.time_s.at(-1)));
  return el('p', { class: 'note coverage' },
    `${dateTime(iso(firstS))} to ${dateTime(iso(lastS))} UTC. `,
    hasEarlier && [el('a', { href: spanLink(query, 'all') }, 'There is earlier data'), '. '],
    el('span', { class: 'mouse-only' }, 'Drag across a chart to zoom.'));
}

export const zoomTo = query => (fromS, toS) => { location.hash = link('trends', { ...query, from: iso(fromS), to: iso(toS) }); };
