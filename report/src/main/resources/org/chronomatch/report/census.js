// A census: a heat map with a picture of each motif, and the counts over time of the one that is chosen.
'use strict';

const census = parseExactly(byId('data').textContent);
const total = census.subjects.reduce((sum, subject) => sum + BigInt(subject.count), 0n);

// One edge of a motif, bent aside by some pixels, with its number and an arrow.
function arc(from, to, bend, number) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const middle = {x: (from.x + to.x) / 2 + bend * (to.y - from.y) / length, y: (from.y + to.y) / 2 - bend * (to.x - from.x) / length};
  const control = {x: 2 * middle.x - (from.x + to.x) / 2, y: 2 * middle.y - (from.y + to.y) / 2};
  const heading = Math.atan2(to.y - control.y, to.x - control.x) * 180 / Math.PI;
  return shape('g', {},
    shape('path', {d: `M${from.x} ${from.y}Q${control.x} ${control.y} ${to.x} ${to.y}`, class: 'arc'}),
    census.scope.includes('without directions') ? '' : shape('path', {d: 'M-5 0l-8 -3.5v7z', transform: `translate(${to.x} ${to.y}) rotate(${heading})`}),
    shape('circle', {cx: middle.x, cy: middle.y, r: 6, class: 'tag'}), shape('text', {x: middle.x, y: middle.y + 3.5}, number));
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
  return shape('svg', {viewBox: '0 0 100 92', 'aria-hidden': true}, ...arcs, ...letters.map(letter => shape('circle', {cx: place(letter).x, cy: place(letter).y, r: 5})));
}

function showOverTime(name, counts) {
  byId('bars-title').textContent = `Over time: ${name}`;
  const note = drawBars(byId('bars'), census.starts.map((time, bar) => ({time, count: counts[bar]})));
  byId('bars-note').textContent = census.starts.length ? note : 'Give --every D to see this for a pipe.';
}

function cell(subject, heat) {
  const isChosen = () => node.getAttribute('aria-pressed') === 'true';
  const against = subject.z ? `z ${Number(subject.z).toFixed(1)}` : subject.mean && `against ${Number(subject.mean).toLocaleString('en')}`;
  const node = button('', () => {
    const chooses = !isChosen();
    byId('heat').querySelector('[aria-pressed="true"]')?.setAttribute('aria-pressed', false);
    node.setAttribute('aria-pressed', chooses);
    return chooses ? showOverTime(subject.name, subject.bars) : showAll();
  }, census.motifs && picture(subject.name), element('span', '', subject.name), element('strong', '', grouped(subject.count)), against && element('span', '', against));
  node.setAttribute('aria-pressed', false);
  node.style.background = `color-mix(in srgb, var(--accent) ${Math.round(55 * heat)}%, var(--card))`;
  return node;
}

function showAll() {
  showOverTime('all together', census.starts.map((time, bar) => census.subjects.reduce((sum, subject) => sum + BigInt(subject.bars[bar]), 0n)));
}

const logarithms = census.subjects.map(subject => Math.log1p(Number(subject.count)));
const [least, most] = [Math.min(...logarithms), Math.max(...logarithms)];
byId('headline').textContent = counted(total, census.motifs ? 'motif instance' : 'occurrence');
byId('scope').textContent = `In ${counted(census.edges, 'edge')} of ${census.inputs.join(', ')}: ${census.scope}.`;
byId('heat-note').textContent = total === 0n ? 'Nothing was found.'
  : 'The colour is the logarithm of the count. Choose one to see it over time.'
    + (census.subjects.some(subject => subject.mean) ? ` Compared with ${census.comparison}.` : '');
byId('heat').replaceChildren(...census.subjects.map((subject, index) => cell(subject, (logarithms[index] - least) / (most - least || 1))));
byId('first-time').textContent = census.starts.length ? when(census.starts[0]) : '';
byId('last-time').textContent = census.starts.length ? when(census.starts.at(-1)) : '';
showAll();
