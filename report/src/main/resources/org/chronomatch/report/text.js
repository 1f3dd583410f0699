// Numbers, times and values as people read them.
'use strict';

// Numbers are kept as they were written: a time in nanoseconds has more digits than a double.
const parseExactly = json =>
  JSON.parse(json, (key, value, context) => typeof value === 'number' ? context?.source ?? String(value) : value);

const grouped = number => BigInt(number).toLocaleString('en');
const counted = (number, noun) => `${grouped(number)} ${noun}${String(number) === '1' ? '' : 's'}`;
const percent = share => share === null ? 'none' : `${(100 * share).toFixed(1).replace(/\.0$/, '')}%`;
const textOf = value => value === null ? 'none' : Array.isArray(value) ? value.map(textOf).join(', ')
  : typeof value === 'object' ? `{${pairs(value)}}` : String(value);
const pairs = object => Object.entries(object).map(([name, value]) => `${name} = ${textOf(value)}`).join(', ');
const sentence = text => text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) || text.includes('\n') ? '' : '.');

const MAX_LABEL = 22;
const shortened = text => text.length > MAX_LABEL ? `${text.slice(0, 9)}…${text.slice(-12)}` : text;

// A short label for each of some ids, of which no two are equal. Where long ids are alike, it shows the part that differs.
function distinctLabels(ids) {
  const labels = new Map();
  for (const alike of Map.groupBy(ids, shortened).values()) {
    let same = 0;
    while (alike.length > 1 && alike.every(id => id[same] === alike[0][same])) same++;
    const from = Math.max(0, same - 4);
    const parts = alike.map(id => alike.length === 1 ? shortened(id) : `…${id.slice(from, from + MAX_LABEL - 2)}…`);
    alike.forEach((id, index) => labels.set(id, parts.indexOf(parts[index]) < index ? `${parts[index]} (${index + 1})` : parts[index]));
  }
  return labels;
}

// The milliseconds since 1970 of a date, or of a number that in some usual unit lies from 1980 to 2100. Else NaN.
function epochMillis(time) {
  if (Number.isNaN(Number(time))) return Date.parse(time);
  return [1e3, 1, 1e-3, 1e-6].map(factor => time * factor).find(millis => millis >= 315532800e3 && millis < 4102444800e3) ?? NaN;
}

// A time as a number to compare and to place by.
const instant = time => epochMillis(time) || Number(time);

// A time as a person reads it.
function when(time) {
  const millis = epochMillis(time);
  return Number.isNaN(millis) ? String(time)
    : new Date(Math.round(millis)).toISOString().replace('T', ' ').replace(/(\.000)?Z/, '');
}

const isDecimal = value => /^-?\d+(\.\d+)?$/.test(value);

// The exact sum of some decimals.
function sumOf(numbers) {
  const parts = numbers.map(number => String(number).split('.'));
  const scale = parts.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0);
  const total = parts.reduce((sum, [whole, fraction = '']) => sum + BigInt(whole + fraction.padEnd(scale, '0')), 0n);
  const size = total < 0 ? -total : total;
  const unit = 10n ** BigInt(scale);
  return (total < 0 ? '-' : '') + grouped(size / unit) + (scale ? '.' + String(size % unit).padStart(scale, '0') : '');
}
