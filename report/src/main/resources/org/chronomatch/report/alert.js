// The view of one alert: what it says, its evidence as a graph, and the same edges in order of time.
// An alert is an event as the engine writes it, and a state: open, closed, or unknown.
'use strict';

const MAX_LISTED_EDGES = 1000;

function summary(alert) {
  if (alert.event === 'rewind') return `The clock was set back from ${when(alert.from)}`;
  if (alert.reason) return alert.reason;
  if (!alert.group) return pairs(alert.vertices);
  const size = alert.peak && !alert.since ? `peak ${grouped(alert.peak)}` : alert.event === 'expire' ? '' : `count ${grouped(alert.count)}${alert.count_capped ? '+' : ''}`;
  return [pairs(alert.group), size].filter(Boolean).join('; ');
}

function badges(alert) {
  const state = {update: 'update', expire: 'ended', suspend: 'suspended', rewind: 'rewind'}[alert.event] ?? alert.state;
  return [
    alert.severity && alert.event !== 'expire' ? element('b', `badge ${alert.severity}`, alert.severity) : null,
    state ? element('b', `badge ${state}`, state) : null,
  ];
}

// Its evidence, or else its one match, oldest first.
function edgesOf(alert) {
  const edges = alert.evidence?.toReversed() ?? Object.entries(alert.edges ?? {}).map(([name, edge]) => ({...edge, name}));
  return edges.sort((a, b) => instant(a.time) - instant(b.time));
}

const propertyOf = (edge, name) => Object.entries(edge.properties).find(([own]) => own.toLowerCase() === name)?.[1];

function timelineEntry(edge, index, reads, onVertex) {
  const link = vertex => button('link', () => onVertex(vertex), vertex);
  const entries = Object.entries(edge.properties);
  const read = entries.filter(([name]) => reads.includes(name.toLowerCase()));
  const others = entries.filter(entry => !read.includes(entry));
  return element('li', '',
    element('span', 'faint', `${index + 1}. ${edge.name ?? ''} `), link(edge.source), ' → ', link(edge.target),
    read.length > 0 && element('strong', '', ' ', pairs(Object.fromEntries(read))),
    element('div', 'faint', [when(edge.time), `#${edge.id}`, ...edge.labels, pairs(Object.fromEntries(others))].filter(Boolean).join(' · ')));
}

function showTimeline(edges, reads, onVertex) {
  const first = instant(edges[0].time);
  const span = instant(edges.at(-1).time) - first;
  byId('track').replaceChildren(...edges.map(edge => {
    const dot = element('div', 'dot');
    dot.style.left = `${span > 0 ? 100 * (instant(edge.time) - first) / span : 0}%`;
    return dot;
  }));
  byId('track-start').textContent = when(edges[0].time);
  byId('track-end').textContent = when(edges.at(-1).time);
  byId('timeline').replaceChildren(...edges.slice(0, MAX_LISTED_EDGES).map((edge, index) => timelineEntry(edge, index, reads, onVertex)));
}

// How much went into and out of each vertex of the group.
function flowsOf(alert, edges, sums) {
  return Object.values(alert.group ?? {}).flatMap(vertex => [['Into', 'target', 'source', 'from'], ['Out of', 'source', 'target', 'to']]
    .map(([direction, end, otherEnd, preposition]) => {
      const own = edges.filter(edge => edge[end] === vertex);
      const others = new Set(own.map(edge => edge[otherEnd])).size;
      const totals = sums.map(name => [name, sumOf(own.map(edge => propertyOf(edge, name)))]).filter(([, total]) => total);
      return own.length > 0 && `${direction} ${vertex}: ${counted(own.length, 'edge')} ${preposition} ${counted(others, 'other')}`
        + totals.map(([name, total]) => `, ${name} ${total} in all`).join('') + '.';
    })).filter(Boolean);
}

function evidenceNote(alert, edges) {
  if (!alert.group || !edges.length) return '';
  if (!alert.evidence) return 'One match of the group, as evidence. With --evidence N, events keep more.';
  return `${alert.evidence_capped ? 'Only the newest ' : ''}${counted(edges.length, 'edge')} as evidence${alert.evidence_of ?? ''}.`;
}

// The rule is as GET /rules gives it, if it is still there.
function showAlert(alert, rule, onVertex) {
  const edges = edgesOf(alert);
  byId('match-title').replaceChildren(element('span', '', ...badges(alert), alert.pattern ?? 'The stream'));
  byId('match-rule').textContent = [rule?.description, ...(alert.tags ?? []).map(tag => `#${tag}`)].filter(Boolean).join(' ');
  byId('match-note').replaceChildren(...[
    element('strong', '', summary(alert)),
    `${alert.event === 'occur' ? 'Since' : 'At'} ${when(alert.time)}${alert.until ? `, until ${when(alert.until)}` : ''}.`
      + (alert.suppressed ? ` ${grouped(alert.suppressed)} like it were held back before it.` : ''),
    alert.values && `${alert.event === 'update' ? 'By then' : 'When it occurred'}: ${pairs(alert.values)}.`,
    ...(alert.evidence ? flowsOf(alert, edges, rule?.sums ?? []) : []),
    evidenceNote(alert, edges) && element('span', 'faint', evidenceNote(alert, edges)),
  ].filter(Boolean).map(line => element('p', '', line)));
  byId('match-body').hidden = !edges.length;
  if (!edges.length) return;
  showTimeline(edges, rule?.reads ?? [], onVertex);
  const roles = new Map(Object.entries(alert.evidence ? alert.group : alert.vertices).map(([name, id]) => [id, name]));
  drawGraph(byId('graph'), edges.map((edge, index) => ({...edge, label: `${index + 1}. ${edge.name ?? ''}`})), {
    labelOf: id => (roles.has(id) ? shortened(roles.get(id)) + ': ' : '') + shortened(id),
    keys: new Set(Object.values(alert.group ?? {})),
    onVertex,
  });
}
