// What all pages share. A page is a function of its data and its address, which Preact draws.
// Users' text only ever becomes text nodes and the values of attributes, never markup.
'use strict';

const {h, Fragment} = preact;
const {useEffect, useLayoutEffect, useMemo, useRef, useState} = preactHooks;

// An element that has only an id and classes, written as in CSS: 'p#scope.faint'.
function element(selector, ...children) {
  const [head, ...classes] = selector.split('.');
  const [tag, id] = head.split('#');
  return h(tag, {id, class: classes.join(' ') || undefined}, ...children);
}

const button = (label, onClick, attributes = {}) => h('button', {type: 'button', onClick, ...attributes}, label);
const badge = (text, kind = text) => text && h('b', {class: `badge ${kind}`}, text);
const dataOfPage = parse => parse(document.getElementById('data').textContent);
const show = Page => preact.render(h(Page), document.getElementById('page'));

// All that chooses what a page shows is in the address, after its #. So Back, a reload and a second tab need no code.
const readAddress = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const hrefOf = address => '#' + new URLSearchParams(Object.entries(address).filter(([, value]) => value));
const link = (address, ...children) => h('a', {href: hrefOf(address)}, ...children);

// Steps of one kind in a row, such as the letters of a search, are one step for Back.
function go(address, kindOfStep = null) {
  const continues = kindOfStep !== null && history.state === kindOfStep;
  history[continues ? 'replaceState' : 'pushState'](kindOfStep, '', hrefOf(address));
  dispatchEvent(new Event('hashchange'));
}

// Listens to the window for as long as a component is shown.
function useWindowEvent(type, listener) {
  useLayoutEffect(() => {
    addEventListener(type, listener);
    return () => removeEventListener(type, listener);
  });
}

function useAddress() {
  const [address, setAddress] = useState(readAddress);
  useWindowEvent('hashchange', () => setAddress(readAddress()));
  return address;
}

const Ends = ({first, last}) => element('div.ends.faint', element('span', when(first)), element('span', when(last)));

// Bars are {time, count}.
function Bars({bars, last = bars.at(-1)?.time}) {
  const most = bars.reduce((highest, bar) => Math.max(highest, Number(bar.count)), 0);
  const note = most ? `The tallest bar is ${grouped(most)}.` : 'None.';
  const heightOf = count => Number(count) === 0 ? '0' : `max(2px, ${100 * Number(count) / most}%)`;
  return h(Fragment, null,
    element('p#bars-note.faint', note),
    h('div', {id: 'bars', class: 'bars', role: 'img', 'aria-label': note},
      bars.map(({time, count}) => h('div', {style: {height: heightOf(count)}, title: `${grouped(count)} from ${when(time)}`}))),
    bars.length > 0 && h(Ends, {first: bars[0].time, last}));
}

const Cautions = ({cautions}) => element('div#trouble.warning', cautions.map(caution => element('p', caution)));
