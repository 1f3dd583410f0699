// A census: a heat map with a picture of each motif, and the counts over time of the one that is chosen.
'use strict';

const census = dataOfPage(parseExactly);
const total = census.subjects.reduce((sum, subject) => sum + BigInt(subject.count), 0n);

// One edge of a motif, bent aside by some pixels, with its number and an arrow.
function arc(from, to, bend, number) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const middle = {x: (from.x + to.x) / 2 + bend * (to.y - from.y) / length, y: (from.y + to.y) / 2 - bend * (to.x - from.x) / length};
  const control = {x: 2 * middle.x - (from.x + to.x) / 2, y: 2 * middle.y - (from.y + to.y) / 2};
  const heading = Math.atan2(to.y - control.y, to.x - control.x) * 180 / Math.PI;
  return h('g', null,
    h('path', {d: `M${from.x} ${from.y}Q${control.x} ${control.y} ${to.x} ${to.y}`, class: 'arc'}),
    census.scope.includes('without directions') ? '' : h('path', {d: 'M-5 0l-8 -3.5v7z', transform: `translate(${to.x} ${to.y}) rotate(${heading})`}),
    h('circle', {cx: middle.x, cy: middle.y, r: 6, class: 'tag'}), h('text', {x: middle.x, y: middle.y + 3.5}, number));
}

function picture(name) {
  const edges = name.split(' ');
  const letters = [...new Set(edges.join(''))];
  const corners = Math.max(3, letters.length);
  const place = letter => {
    const angle = 2 * Math.PI * (letters.indexOf(letter) / corners + 5 / 12);
    return {x: 50 + 42 * Math.cos(angle), y: (corners === 3 ? 50 : 46) + 38 * Math.sin(angle) * (corners === 3 ? 1 : 0.9)};
  };
  const pairOf = edge => [...edge].sort().join('');
  const arcs = edges.map((edge, index) => {
    const parallel = edges.map((other, at) => at).filter(at => pairOf(edges[at]) === pairOf(edge));
    const bend = 14 * (parallel.indexOf(index) - (parallel.length - 1) / 2) * (edge === pairOf(edge) ? 1 : -1);
    return arc(place(edge[0]), place(edge[1]), bend, index + 1);
  });
  return h('svg', {viewBox: '0 0 100 92', 'aria-hidden': true}, ...arcs, ...letters.map(letter => h('circle', {cx: place(letter).x, cy: place(letter).y, r: 5})));
}

const isCompared = census.subjects.some(subject => subject.z);

// From -1 to 1: how far a count is from chance if that is known, and else how high it is among the others.
function heatOf(subject) {
  const size = own => Math.log1p(Math.abs(isCompared ? own.z ?? 0 : own.count));
  const sizes = census.subjects.map(size);
  const [least, most] = [isCompared ? 0 : Math.min(...sizes), Math.max(...sizes)];
  return (subject.z < 0 ? -1 : 1) * (size(subject) - least) / (most - least || 1);
}

function Cell({subject, isChosen}) {
  const heat = heatOf(subject);
  const against = subject.z ? `z ${Number(subject.z).toFixed(Math.abs(subject.z) < 100 ? 1 : 0)}` : subject.mean && `against ${Number(subject.mean).toLocaleString('en')}`;
  return button([census.motifs && picture(subject.name), element('span', subject.name), element('strong', grouped(subject.count)), against && element('span', against)],
    () => go({chosen: isChosen ? '' : subject.name}),
    {'aria-pressed': isChosen, style: {background: `color-mix(in srgb, var(${heat < 0 ? '--high' : '--accent'}) ${Math.round(55 * Math.abs(heat))}%, var(--card))`}});
}

function heatNote() {
  if (total === 0n) return 'Nothing was found.';
  return (isCompared ? 'The colour follows z: blue is more than chance gives, and orange is less.' : 'The colour is the logarithm of the count.')
    + ' Choose one to see it over time.' + (census.subjects.some(subject => subject.mean) ? ` Compared with ${census.comparison}.` : '');
}

function Census() {
  const address = useAddress();
  const chosen = census.subjects.find(subject => subject.name === address.chosen);
  const countIn = bar => (chosen ? [chosen] : census.subjects).reduce((sum, subject) => sum + BigInt(subject.bars[bar]), 0n);
  const longest = Math.max(0, ...census.subjects.map(subject => grouped(subject.count).length));
  return h(Fragment, null,
    element('header',
      element('h1#headline', counted(total, census.motifs ? 'motif instance' : 'occurrence')),
      element('p.faint', `In ${counted(census.edges, 'edge')} of ${census.inputs.join(', ')}: ${census.scope}.`),
      h(Cautions, {cautions: census.cautions})),
    element('main.row',
      element('section', element('h2', 'Counts'), element('p#heat-note.faint', heatNote()),
        h('div', {id: 'heat', class: 'heat', style: {'--digits': longest}}, census.subjects.map(subject => h(Cell, {subject, isChosen: subject === chosen})))),
      element('section', h('h2', {id: 'bars-title', 'aria-live': 'polite'}, `Over time: ${chosen?.name ?? 'all together'}`),
        census.starts.length ? h(Bars, {bars: census.starts.map((time, bar) => ({time, count: countIn(bar)}))})
          : element('p.faint', 'Give --every D to see this for a pipe.'))));
}

show(Census);
