// Draws edges as a graph: a cycle on a ring, a crowd round its hub, and all else in layers.
// A layout sets x and y on each box, and gives each arrow its points.
'use strict';

const MAX_LABELLED_VERTICES = 24;
const MAX_EDGES_IN_LAYERS = 400;
const MAX_EDGES_ROUND_HUB = 2000;
const LETTER_WIDTH = 7.4;
const WIDEST = 560;

// Where the line from a box to a point leaves the box.
function exitOf(box, towards) {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const share = Math.min(box.width / 2 / Math.abs(dx), box.height / 2 / Math.abs(dy));
  return {x: box.x + share * dx, y: box.y + share * dy};
}

function joinStraight(arrows) {
  for (const arrow of arrows) {
    const [start, end] = [exitOf(arrow.from, arrow.to), exitOf(arrow.to, arrow.from)];
    Object.assign(arrow, {points: [start, end], x: (start.x + end.x) / 2, y: (start.y + end.y) / 2});
  }
}

// The boxes in the order of their cycle, or null if the arrows are not just one.
function cycleOf(boxes, arrows) {
  const next = new Map(arrows.map(arrow => [arrow.from, arrow.to]));
  const order = new Set();
  let box = boxes[0];
  for (; box && !order.has(box); box = next.get(box)) order.add(box);
  return box === boxes[0] && boxes.length > 2 && order.size === boxes.length && arrows.length === boxes.length ? [...order] : null;
}

function placeOnRing(cycle) {
  const radius = Math.max(80, cycle.length * (cycle[0].height + 16) / 2.4);
  const stretch = Math.max(1.5, Math.max(...cycle.map(box => box.width)) / 90);
  cycle.forEach((box, index) => {
    const angle = Math.PI + 2 * Math.PI * index / cycle.length;
    Object.assign(box, {x: stretch * radius * Math.cos(angle), y: radius * Math.sin(angle)});
  });
}

// Senders on arcs to the left of the hub, and receivers to its right.
function placeRoundHub(hub, boxes, arrows) {
  const senders = new Set(arrows.filter(arrow => arrow.to === hub).map(arrow => arrow.from));
  Object.assign(hub, {x: 0, y: 0});
  for (const side of [-1, 1]) {
    const own = boxes.filter(box => box !== hub && senders.has(box) === (side < 0));
    const arcs = Math.ceil(own.length / 40);
    own.forEach((box, index) => {
      const angle = 0.85 * Math.PI * ((index + 0.5) / own.length - 0.5);
      const distance = 200 * (1 - 0.4 * (index % arcs) / Math.max(4, arcs));
      Object.assign(box, {x: 1.4 * side * distance * Math.cos(angle), y: distance * Math.sin(angle)});
    });
  }
}

// From left to right, or downwards if that would be too wide to read.
function placeInLayers(boxes, arrows, isCrowded) {
  const layOut = rankdir => {
    const graph = new dagre.graphlib.Graph().setGraph({rankdir, nodesep: isCrowded ? 4 : 16, edgesep: isCrowded ? 2 : 12,
      ranksep: isCrowded ? Math.max(40, 2 * boxes.length) : rankdir === 'LR' ? 56 : 32});
    boxes.forEach(box => graph.setNode(box.name, box));
    arrows.forEach(arrow => graph.setEdge(arrow.from.name, arrow.to.name, arrow));
    dagre.layout(graph);
    return graph.graph().width;
  };
  const across = layOut('LR');
  if (across > WIDEST && !isCrowded && layOut('TB') > across) layOut('LR');
}

const hubOf = edges => [edges[0].source, edges[0].target]
  .find(vertex => edges.every(edge => (edge.source === vertex) !== (edge.target === vertex)));

// Parallel edges become one arrow, which says which or how many it stands for.
function arrowsOf(edges, boxes, isCrowded) {
  return [...Map.groupBy(edges, edge => JSON.stringify([edge.source, edge.target])).values()].map(own => {
    const label = isCrowded ? '' : own.length > 2 ? `× ${own.length}` : own.map(edge => edge.label).join(', ');
    return {from: boxes.get(own[0].source), to: boxes.get(own[0].target), undirected: own.every(edge => edge.undirected),
      label, width: LETTER_WIDTH * label.length, height: label ? 14 : 0, labelpos: 'c'};
  });
}

function layoutOf(allEdges, roles, keys) {
  const hub = hubOf(allEdges);
  const edges = allEdges.slice(hub === undefined ? -MAX_EDGES_IN_LAYERS : -MAX_EDGES_ROUND_HUB);
  const vertices = [...new Set(edges.flatMap(edge => [edge.source, edge.target]))];
  const isCrowded = vertices.length > MAX_LABELLED_VERTICES;
  const labels = distinctLabels(vertices);
  const byVertex = new Map(vertices.map((vertex, index) => {
    const label = isCrowded && !keys.has(vertex) ? '' : (roles.has(vertex) ? `${shortened(roles.get(vertex))}: ` : '') + labels.get(vertex);
    return [vertex, {vertex, name: `n${index}`, label, width: label ? 16 + LETTER_WIDTH * label.length : 8, height: label ? 24 : 8}];
  }));
  const boxes = [...byVertex.values()];
  const arrows = arrowsOf(edges, byVertex, isCrowded);
  const cycle = cycleOf(boxes, arrows);
  if (cycle) {
    placeOnRing(cycle);
    joinStraight(arrows);
  } else if (hub !== undefined && isCrowded) {
    placeRoundHub(byVertex.get(hub), boxes, arrows);
    joinStraight(arrows);
  } else {
    placeInLayers(boxes, arrows, isCrowded);
  }
  return {boxes, arrows, isCrowded, drawn: edges.length};
}

function boundsOf({boxes, arrows}) {
  const parts = [...boxes, ...arrows.filter(arrow => arrow.label), ...arrows.flatMap(arrow => arrow.points)];
  const side = (axis, size, sign) => sign * Math.max(...parts.map(part => sign * part[axis] + (part[size] ?? 0) / 2 + 6));
  const [left, top] = [side('x', 'width', -1), side('y', 'height', -1)];
  return [left, top, side('x', 'width', 1) - left, side('y', 'height', 1) - top];
}

// A smooth line from the first point to the last, which the others pull towards them.
function pathThrough(points) {
  const curves = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    const end = next === points.at(-1) ? next : {x: (point.x + next.x) / 2, y: (point.y + next.y) / 2};
    return `Q${point.x} ${point.y} ${end.x} ${end.y}`;
  });
  return `M${points[0].x} ${points[0].y}${curves.join('') || `L${points[1].x} ${points[1].y}`}`;
}

function Arrow({arrow: {points, undirected, label, x, y}}) {
  const [before, tip] = points.slice(-2);
  const heading = Math.atan2(tip.y - before.y, tip.x - before.x) * 180 / Math.PI;
  return h('g', {class: 'arrow'},
    h('path', {d: pathThrough(points), class: 'line'}),
    !undirected && h('path', {d: 'M0 0l-8 -3.5v7z', transform: `translate(${tip.x} ${tip.y}) rotate(${heading})`}),
    label && h('text', {x, y}, label));
}

function Box({box: {vertex, label, x, y, width, height}, isKey, href}) {
  return h(href ? 'a' : 'g', {class: `box${isKey ? ' key' : ''}`, href, tabindex: href && -1},
    h('title', null, vertex),
    h('rect', {x: x - width / 2, y: y - height / 2, width, height, rx: Math.min(12, height / 2)}),
    label && h('text', {x, y}, label));
}

// Edges are {source, target, label, undirected}, oldest first. Key vertices stand out, and are labelled even in a crowd.
function Graph({edges, roles = new Map(), keys = new Set(), hrefOfVertex}) {
  const shape = JSON.stringify([edges.map(edge => [edge.source, edge.target, edge.label]), [...roles]]);
  const layout = useMemo(() => layoutOf(edges, roles, keys), [shape]);
  const bounds = boundsOf(layout);
  const description = `${counted(layout.drawn, 'edge')} between ${layout.boxes.length} vertices`;
  return h('figure', {class: layout.isCrowded ? 'graph crowded' : 'graph'},
    h('svg', {viewBox: bounds.join(' '), style: {maxWidth: `${1.1 * bounds[2]}px`}, role: 'img', 'aria-label': description},
      layout.arrows.map(arrow => h(Arrow, {arrow})),
      layout.boxes.map(box => h(Box, {box, isKey: keys.has(box.vertex), href: hrefOfVertex?.(box.vertex)}))),
    layout.drawn < edges.length && element('figcaption.faint', `Only the newest ${counted(layout.drawn, 'edge')} are drawn.`));
}
