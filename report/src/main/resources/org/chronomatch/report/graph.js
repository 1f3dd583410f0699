// Draws edges as a graph: a few on a ring, a star round its hub, and others in layers from left to right.
'use strict';

const FEW_VERTICES = 9;
const MAX_LABELLED_VERTICES = 16;

const graphs = new Map();
const darkness = matchMedia('(prefers-color-scheme: dark)');
darkness.addEventListener('change', () => graphs.forEach(graph => graph.style(graphStyle())));
addEventListener('resize', () => graphs.forEach(graph => graph.resize().fit(16)));

function graphStyle() {
  const colour = name => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
  const label = {
    label: 'data(label)', color: colour('--text'), 'font-size': 13, 'text-wrap': 'wrap',
    'text-background-color': colour('--card'), 'text-background-opacity': 0.9, 'text-background-padding': 2,
  };
  return [
    {selector: 'node', style: {...label, width: 16, height: 16, 'background-color': colour('--accent'), 'text-margin-y': -4}},
    {selector: 'node[?low]', style: {'text-valign': 'bottom', 'text-margin-y': 4}},
    {selector: 'node[?crowded]', style: {width: 8, height: 8}},
    {selector: 'node[?key]', style: {width: 22, height: 22, 'background-color': colour('--high'), 'font-weight': 'bold', 'z-index': 1}},
    {selector: 'node.pointed', style: {label: 'data(name)', 'z-index': 2}},
    {selector: 'edge', style: {...label, width: 2, 'curve-style': 'bezier', 'line-color': colour('--faint'),
      'target-arrow-color': colour('--faint'), 'target-arrow-shape': 'data(arrow)'}},
    {selector: 'edge[?crowded]', style: {width: 1, 'line-opacity': 0.3, 'arrow-scale': 0.7}},
  ];
}

// On a wide ellipse, with each label on the outside, where it hides no arrow.
function onRing(vertices, radius) {
  return new Map(vertices.map((vertex, index) => {
    const angle = Math.PI + (vertices.length > 2 ? 0.35 : 0) + 2 * Math.PI * index / vertices.length;
    return [vertex, {x: 1.4 * radius * Math.cos(angle), y: radius * Math.sin(angle)}];
  }));
}

// Senders on arcs to the left of the hub, and receivers to its right.
function roundHub(hub, vertices, edges, radius) {
  const senders = new Set(edges.filter(edge => edge.target === hub).map(edge => edge.source));
  const places = new Map([[hub, {x: 0, y: 0}]]);
  for (const side of [-1, 1]) {
    const own = vertices.filter(vertex => vertex !== hub && senders.has(vertex) === (side < 0));
    const arcs = Math.ceil(own.length / 40);
    own.forEach((vertex, index) => {
      const angle = 0.9 * Math.PI * ((index + 0.5) / own.length - 0.5);
      const distance = 1.25 * radius * (1 - 0.4 * (index % arcs) / Math.max(4, arcs));
      places.set(vertex, {x: 1.3 * side * distance * Math.cos(angle), y: distance * Math.sin(angle)});
    });
  }
  return places;
}

// A vertex is one layer past the one that first sent to it. Edges are in order of time.
function inLayers(edges, radius) {
  const depths = new Map();
  const receivers = new Set(edges.map(edge => edge.target));
  for (const {source, target} of edges) {
    if (!depths.has(source)) depths.set(source, receivers.has(source) || !depths.has(target) ? 0 : depths.get(target) - 1);
    if (!depths.has(target)) depths.set(target, depths.get(source) + 1);
  }
  const layers = Map.groupBy(depths.keys(), vertex => depths.get(vertex));
  const width = 3.2 * radius / Math.max(1, layers.size - 1);
  const places = new Map();
  layers.forEach((own, depth) => own.forEach((vertex, index) => {
    const columns = Math.ceil(own.length / 30);
    const stagger = own.length === 1 && layers.size > 4 ? (depth % 2 - 0.5) * radius : 0;
    places.set(vertex, {x: width * (depth + 0.4 * (index % columns) / columns), y: 2.5 * radius * ((index + 0.5) / own.length - 0.5) + stagger});
  }));
  return places;
}

function placesOf(vertices, edges, radius) {
  const hub = [edges[0].source, edges[0].target].find(vertex => edges.every(edge => edge.source === vertex || edge.target === vertex));
  if (hub !== undefined && vertices.length > 4) return roundHub(hub, vertices, edges, radius);
  const isRing = new Set(edges.map(edge => edge.target)).size === vertices.length && edges.length === vertices.length;
  return vertices.length <= FEW_VERTICES || isRing ? onRing(vertices, radius) : inLayers(edges, radius);
}

// Many parallel edges become one, which says how many it stands for.
function bundled(edges) {
  return [...Map.groupBy(edges, edge => JSON.stringify([edge.source, edge.target])).values()]
    .flatMap(own => own.length > 2 || (own.length > 1 && edges.length > FEW_VERTICES) ? {...own[0], label: `× ${own.length}`, bundle: true} : own);
}

// Edges are {source, target, label, undirected}. Key vertices stand out, and are labelled even in a crowd.
function drawGraph(container, edges, {labelOf = shortened, keys = new Set(), onVertex = () => {}} = {}) {
  const vertices = [...new Set(edges.flatMap(edge => [edge.source, edge.target]))];
  const nodes = new Map(vertices.map((vertex, index) => [vertex, 'n' + index]));
  const crowded = vertices.length > MAX_LABELLED_VERTICES;
  const places = placesOf(vertices, edges, (container.clientHeight - 80) / 2);
  container.setAttribute('role', 'img');
  container.setAttribute('aria-label', crowded ? `${counted(edges.length, 'edge')} between ${vertices.length} vertices`
    : edges.map(edge => `${edge.label} from ${edge.source} to ${edge.target}`).join('; '));
  graphs.get(container)?.destroy();
  const graph = cytoscape({
    container,
    elements: [
      ...vertices.map(vertex => ({position: places.get(vertex), data: {
        id: nodes.get(vertex), vertex, name: labelOf(vertex), label: crowded && !keys.has(vertex) ? '' : labelOf(vertex),
        key: keys.has(vertex), crowded, low: places.get(vertex).y > 1}})),
      ...bundled(edges).map(edge => ({data: {
        source: nodes.get(edge.source), target: nodes.get(edge.target), crowded, arrow: edge.undirected ? 'none' : 'triangle',
        label: !crowded && (edge.bundle || edges.length <= FEW_VERTICES) ? edge.label : ''}})),
    ],
    style: graphStyle(),
    layout: {name: 'preset', padding: 16},
    maxZoom: 1.15,
    userZoomingEnabled: false,
    userPanningEnabled: false,
  });
  graph.on('mouseover mouseout', 'node', pointer => pointer.target.toggleClass('pointed', pointer.type === 'mouseover'));
  graph.on('tap', 'node', tap => onVertex(tap.target.data('vertex')));
  graphs.set(container, graph);
}
