// The filters of a list of alerts. They live in the address as they were typed, and are read as the service takes them.
'use strict';

const SEVERITIES = ['low', 'medium', 'high', 'critical'];
const FILTERS = ['pattern', 'severity', 'vertex', 'from', 'to', 'search'];
const DATE = /(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(\.\d{1,9})?)?)? ?(Z|UTC|[+-]\d\d:\d\d)?/;

// A number as it is, a date in ISO 8601, or null if it is neither. The end of a span takes in all of its day, minute or second.
function boundOf(text, isEnd) {
  if (isDecimal(text)) return text;
  const parts = text.match(new RegExp(`^${DATE.source}$`));
  if (!parts) return null;
  const usual = isEnd ? ['23', '59', '59', '.999999999'] : ['00', '00', '00', ''];
  const [year, month, day, hour = usual[0], minute = usual[1], second = usual[2], fraction = usual[3], zone = 'Z'] =
    parts.slice(1).map(part => part?.length === 1 && part !== 'Z' ? `0${part}` : part);
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  return new Date(`${local}Z`).toJSON()?.startsWith(local) ? local + fraction + zone.replace('UTC', 'Z') : null;
}

const isBadTime = text => Boolean(text?.trim()) && boundOf(text.trim(), false) === null;

function filtersIn(address) {
  const valueOf = (name, text) => name === 'from' || name === 'to' ? boundOf(text, name === 'to') : text;
  return Object.fromEntries(FILTERS.map(name => [name, valueOf(name, address[name]?.trim() ?? '')]).filter(([, value]) => value));
}

// The pages print 24,605.20, #6282 and dates for what events have as 24605.2, 6282 and perhaps seconds since 1970.
// They also put names and arrows between values. So a search has several readings, and finds what any of them does.
function readingsOf(filters) {
  if (!filters.search) return [filters];
  const plain = filters.search.replace(/(^|\s)#(?=\S)/g, '$1').replace(/\S+ = | → |[,;] /g, ' ')
    .replace(/\b\d{1,3}(,\d{3})+(\.\d+)?\b/g, number => number.replaceAll(',', '').replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, ''));
  const readings = [...new Set([filters.search, plain])].map(search => ({...filters, search}));
  const date = plain.match(DATE)?.[0];
  const from = date && boundOf(date.trim(), false);
  if (from) {
    const search = plain.replace(date, ' ');
    readings.push({from, to: boundOf(date.trim(), true), ...filters, search});
    if (/:\d\d:/.test(date)) readings.push({...filters, search: `${search} ${Math.floor(Date.parse(from) / 1000)}`});
  }
  return readings;
}

// Further is a list of [label, name, options], each option a [value, text], for the choices of one page.
function Filters({address, rules, further = [], cleared}) {
  const field = name => ({id: `filter-${name}`, value: address[name] ?? '',
    onInput: input => go({...address, [name]: input.target.value}, input.target.tagName === 'INPUT' ? name : null)});
  const choice = ([label, name, options]) => element('label', label, h('select', field(name),
    [...options, ...options.some(([value]) => value === field(name).value) ? [] : [[address[name], address[name]]]]
      .map(([value, text]) => h('option', {value}, text))));
  const entry = (label, name, placeholder, more) => element('label', label, h('input', {...field(name), placeholder, ...more}));
  const named = (any, names) => [['', any], ...names.map(name => [name, name])];
  const badTimes = ['from', 'to'].filter(name => isBadTime(address[name]));
  return h('form', {id: 'filters', class: 'filters', role: 'search', onSubmit: submission => submission.preventDefault()},
    further.map(choice),
    choice(['Rule', 'pattern', named('All rules', rules.map(rule => rule.name))]),
    choice(['Severity', 'severity', named('Any', SEVERITIES.toReversed())]),
    entry('Vertex', 'vertex', 'an exact id'),
    entry('From (UTC)', 'from', '2026-03-25', {'aria-invalid': badTimes.includes('from')}),
    entry('To (UTC)', 'to', '2026-03-26', {'aria-invalid': badTimes.includes('to')}),
    entry('Search', 'search', 'any value', {type: 'search'}),
    button('Clear', () => go(cleared), {id: 'clear'}),
    badTimes.map(name => h('p', {class: 'warning', role: 'alert'},
      `“${address[name]}” is no time, so it filters nothing. Write a date such as 2026-03-25 9:00, or a number.`)));
}
