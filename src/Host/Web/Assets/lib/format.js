// Numbers and times in words.

const DATE = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', day: 'numeric', month: 'short', year: 'numeric' });
const SPANS = [['year', 365.25 * 86400], ['month', 30.44 * 86400], ['day', 86400], ['hour', 3600], ['minute', 60], ['second', 1]];
const UNITS = new Map([['m/s2', 'm/s²'], ['degC', '°C']]);

export const STANDARD_GRAVITY = 9.80665;

export const seconds = isoTime => Date.parse(isoTime) / 1000;

export const iso = timeS => new Date(timeS * 1000).toISOString();

export const dateTime = isoTime => `${DATE.format(new Date(isoTime))} ${new Date(isoTime).toISOString().slice(11, 16)}`;

export const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export function duration(lengthS) {
  const [noun, size] = SPANS.find(([, one]) => lengthS >= 2 * one) ?? SPANS.at(-1);
  return count(Math.round(lengthS / size), noun);
}

export function number(value, digits = 4) {
  if (value == null) {
    return '–';
  }
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return (size >= 1e6 || (size > 0 && size < 1e-4) ? rounded.toExponential().replace('e+', 'e') : String(rounded)).replace(/^-/, '−');
}

/** Both to the decimal place that the standard deviation justifies. */
export function plusMinus(value, std) {
  if (!(std > 0)) {
    return number(value);
  }
  const exponent = Math.floor(Math.log10(Math.max(Math.abs(value), std)));
  if (exponent >= 6 || exponent < -4) {
    return `(${plusMinus(value / 10 ** exponent, std / 10 ** exponent)})e${exponent}`;
  }
  const decimals = Math.min(9, Math.max(0, 1 - Math.floor(Math.log10(2 * std))));
  return `${value.toFixed(decimals).replace('-', '−')} ± ${std.toFixed(decimals)}`;
}

export const change = (percent, stdPercent) => `${percent > 0 ? '+' : ''}${plusMinus(percent, stdPercent)}%`;

export const bytes = size => (size >= 1e9 ? `${number(size / 1e9, 3)} GB` : `${number(size / 1e6, 3)} MB`);

export const unit = symbol => UNITS.get(symbol) ?? (symbol || 'no stated unit');

/** A key or a word of the API, such as `stiffness-change`, as a label. */
export const words = key => key.replace(/[-_]/g, ' ').replace(/^./, first => first.toUpperCase());

export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;
