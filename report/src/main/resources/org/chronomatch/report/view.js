// What the report and the console share: a graph, a list of events, and the view of one match.
// Users' text only ever becomes text nodes and canvas labels, never markup.
'use strict';

const byId = id => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

// Numbers are kept as they were written: a time in nanoseconds has more digits than a double.
const parseExactly = json =>
  JSON.parse(json, (key, value, context) => typeof value === 'number' ? context?.source ?? String(value) : value);

const grouped = number => BigInt(number).toLocaleString('en');
const pairs = object => Object.entries(object).map(([name, value]) => `${name} = ${value}`).join(', ');
const shortened = text => text.length > 24 ? text.slice(0, 23) + '…' : text;
const instant = time => Number.isNaN(Number(time)) ? Date.parse(time) : Number(time);

const graphs = new Map();
const darkness = matchMedia('(prefers-color-scheme: dark)');
darkness.addEventListener('change', () => graphs.forEach(graph => graph.style(graphStyle())));
addEventListener('resize', () => graphs.forEach(graph => graph.resize().fit(24)));

function graphStyle() {
  const colour = name => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
  const label = {
    label: 'data(label)', color: colour('--text'), 'font-size': 13, 'text-wrap': 'wrap',
    'text-background-color': colour('--card'), 'text-background-opacity': 0.9, 'text-background-padding': 2,
  };
  return [
    {selector: 'node', style: {...label, width: 20, height: 20, 'background-color': colour('--accent'), 'text-margin-y': -4}},
    {selector: 'node[?low]', style: {'text-valign': 'bottom', 'text-margin-y': 4}},
    {selector: 'edge', style: {...label, width: 2, 'curve-style': 'bezier', 'line-color': colour('--faint'),
      'target-arrow-color': colour('--faint'), 'target-arrow-shape': 'data(arrow)'}},
  ];
}

// Edges are {source, target, label, undirected}; labelOf gives each vertex's.
function drawGraph(container, edges, labelOf) {
  const vertices = [...new Set(edges.flatMap(edge => [edge.source, edge.target]))];
  const node = vertex => 'n' + vertices.indexOf(vertex);
  container.setAttribute('role', 'img');
  container.setAttribute('aria-label', edges.map(edge => `${edge.label} from ${edge.source} to ${edge.target}`).join('; '));
  // On a wide ellipse, with each label on the outside, where it hides no arrow.
  const angle = vertex => Math.PI + (vertices.length > 2 ? 0.35 : 0) + 2 * Math.PI * vertices.indexOf(vertex) / vertices.length;
  const radius = (container.clientHeight - 90) / 2 * Math.max(1, vertices.length / 6);
  const place = vertex => ({x: 1.4 * radius * Math.cos(angle(vertex)), y: radius * Math.sin(angle(vertex))});
  graphs.get(container)?.destroy();
  graphs.set(container, cytoscape({
    container,
    elements: [
      ...vertices.map(vertex => ({data: {id: node(vertex), label: labelOf(vertex), low: place(vertex).y > 1},
        position: place(vertex)})),
      ...edges.map(edge => ({data: {source: node(edge.source), target: node(edge.target), label: edge.label,
        arrow: edge.undirected ? 'none' : 'triangle'}})),
    ],
    style: graphStyle(),
    layout: {name: 'preset', padding: 12},
    maxZoom: 1.15,
    userZoomingEnabled: false,
  }));
}

function summary(event) {
  if (event.event === 'rewind') return `The clock was set back from ${event.from}`;
  return event.reason ?? (event.group ? `${pairs(event.group)}; count ${event.count}` : pairs(event.vertices));
}

function timelineEntry([name, edge], index, all) {
  const first = instant(all[0][1].time);
  const span = instant(all.at(-1)[1].time) - first;
  const dot = element('div', 'dot');
  dot.style.left = `${span > 0 ? 100 * (instant(edge.time) - first) / span : 0}%`;
  return element('li', '',
    element('strong', '', `${index + 1}. ${name}`), ` ${edge.source} → ${edge.target}`,
    element('div', 'track', dot),
    element('div', 'faint', [edge.time, `#${edge.id}`, ...edge.labels, pairs(edge.properties)].filter(Boolean).join(' · ')));
}

function showMatch(event) {
  byId('match-title').textContent = `${event.pattern ?? 'stream'}: ${event.event} at ${event.time}`;
  byId('match-note').textContent = summary(event) + (event.group && event.edges ? '. One match of the group, as evidence:' : '');
  byId('match-body').hidden = !event.edges;
  if (!event.edges) return;
  const edges = Object.entries(event.edges).sort(([, a], [, b]) => instant(a.time) - instant(b.time));
  const roles = new Map(Object.entries(event.vertices).map(([name, id]) => [id, name]));
  byId('timeline').replaceChildren(...edges.map(timelineEntry));
  drawGraph(byId('graph'), edges.map(([name, edge], index) => ({...edge, label: `${index + 1}. ${name}`})),
    id => (roles.has(id) ? shortened(roles.get(id)) + ': ' : '') + shortened(id));
}

function eventEntry(event, onChoice = () => {}) {
  const button = element('button', '',
    element('span', 'faint', `${event.time} · ${event.pattern ?? 'stream'} · ${event.event}`), element('span', '', summary(event)));
  button.addEventListener('click', () => {
    byId('matches').querySelector('[aria-current]')?.removeAttribute('aria-current');
    button.setAttribute('aria-current', 'true');
    showMatch(event);
    onChoice(event);
  });
  return element('li', '', button);
}

// The list is one stop for Tab, and the arrow keys move within it.
function browseByKeyboard(list) {
  list.addEventListener('keydown', key => {
    const current = list.querySelector('[aria-current]')?.parentElement;
    const next = {ArrowDown: current ? current.nextElementSibling : list.firstElementChild,
      ArrowUp: current?.previousElementSibling}[key.key];
    if (next) {
      key.preventDefault();
      next.firstElementChild.click();
      next.firstElementChild.focus();
    }
  });
  new MutationObserver(() => list.querySelectorAll('button').forEach(button => button.tabIndex = -1))
    .observe(list, {childList: true});
}
