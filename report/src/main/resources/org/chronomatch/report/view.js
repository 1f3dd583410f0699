// What all pages share: elements, numbers and times.
// Users' text only ever becomes text nodes and canvas labels, never markup.
'use strict';

const byId = id => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter(child => child !== null && child !== undefined && child !== false));
  return node;
}

// An element of a drawing.
function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

function button(className, action, ...children) {
  const node = element('button', className, ...children);
  node.type = 'button';
  node.addEventListener('click', action);
  return node;
}

// Numbers are kept as they were written: a time in nanoseconds has more digits than a double.
const parseExactly = json =>
  JSON.parse(json, (key, value, context) => typeof value === 'number' ? context?.source ?? String(value) : value);

const grouped = number => BigInt(number).toLocaleString('en');
const counted = (number, noun) => `${grouped(number)} ${noun}${String(number) === '1' ? '' : 's'}`;
const shortened = text => text.length > 24 ? text.slice(0, 23) + '…' : text;
const textOf = value => value === null ? 'none' : Array.isArray(value) ? value.map(textOf).join(', ') : String(value);
const pairs = object => Object.entries(object).map(([name, value]) => `${name} = ${textOf(value)}`).join(', ');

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

// The exact sum of some decimals, or null if any is none.
function sumOf(numbers) {
  if (!numbers.every(number => /^-?\d+(\.\d+)?$/.test(number))) return null;
  const parts = numbers.map(number => String(number).split('.'));
  const scale = parts.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0);
  const total = parts.reduce((sum, [whole, fraction = '']) => sum + BigInt(whole + fraction.padEnd(scale, '0')), 0n);
  const size = total < 0 ? -total : total;
  const unit = 10n ** BigInt(scale);
  return (total < 0 ? '-' : '') + grouped(size / unit) + (scale ? '.' + String(size % unit).padStart(scale, '0') : '');
}

// Bars are {time, count}, and fill an element of the class "bars".
function drawBars(container, bars) {
  const most = bars.reduce((highest, bar) => Math.max(highest, Number(bar.count)), 0);
  container.replaceChildren(...bars.map(({time, count}) => {
    const bar = element('div', '');
    bar.style.height = Number(count) === 0 ? '0' : `max(2px, ${100 * Number(count) / most}%)`;
    bar.title = `${grouped(count)} from ${when(time)}`;
    return bar;
  }));
  const note = most ? `The tallest bar is ${grouped(most)}.` : 'None.';
  container.setAttribute('aria-label', note);
  return note;
}
