// Alerts: a list of them, and the evidence of one as a graph beside the same edges in order of time.
// An alert is an event as the engine writes it, or a case, which has the same fields.
'use strict';

const MAX_LISTED_EDGES = 1000;

const subjectOf = alert => pairs(alert.group ?? alert.vertices ?? {});

function summary(alert) {
  const size = alert.peak ? `peak ${grouped(alert.peak)}`
    : alert.group && alert.event !== 'expire' && `count ${grouped(alert.count)}${alert.count_capped ? '+' : ''}`;
  return [subjectOf(alert), size].filter(Boolean).join('; ');
}

// Parts are [heading, rows], and a row is {key, address, badges, title, text, time, isPast}.
// The list is one stop for Tab, and the arrow keys move within it.
function Choices({parts, chosen, label = 'Alerts'}) {
  const rows = parts.flatMap(([, own]) => own);
  const list = useRef();
  useLayoutEffect(() => {
    const [row, box] = [list.current.querySelector('[aria-current]'), list.current];
    if (row) box.scrollTop = Math.min(row.offsetTop - 32, Math.max(box.scrollTop, row.offsetTop + row.offsetHeight - box.clientHeight));
  }, [chosen, rows.length > 0]);
  const onKeyDown = key => {
    const step = {ArrowDown: 1, ArrowUp: -1, Home: -rows.length, End: rows.length}[key.key];
    if (step) {
      key.preventDefault();
      stepThrough(rows, chosen, step);
    }
  };
  const entry = row => h('li', {key: row.key},
    h('a', {href: hrefOf(row.address), tabindex: -1, class: row.isPast ? 'past' : '', 'aria-current': row.key === chosen ? 'true' : undefined,
      onClick: () => setTimeout(() => document.getElementById('match-title')?.scrollIntoView({block: 'nearest'}), 200)},
    element('span', row.badges, row.title), element('span', row.text), element('span.faint', row.time)));
  return h('ol', {id: 'matches', class: 'matches', tabindex: 0, 'aria-label': `${label}; use the arrow keys`, ref: list, onKeyDown},
    parts.filter(([, own]) => own.length).flatMap(([heading, own]) => [heading && h('li', {key: heading, class: 'heading'}, heading), ...own.map(entry)]));
}

function stepThrough(rows, chosen, step) {
  const next = rows[Math.max(0, Math.min(rows.length - 1, rows.findIndex(row => row.key === chosen) + step))];
  if (next) go(next.address, 'step');
}

// The edges of a group's evidence, or else of the alert's one match, oldest first.
function edgesOf(alert, evidence) {
  const edges = alert.group && evidence ? evidence.toReversed() : Object.entries(alert.edges ?? {}).map(([name, edge]) => ({...edge, name}));
  return edges.sort((a, b) => instant(a.time) - instant(b.time));
}

const propertyOf = (edge, name) => Object.entries(edge.properties).find(([own]) => own.toLowerCase() === name)?.[1];

// A sum says which edges it is of, if not of all.
function totalOf(name, edges, isCapped) {
  const numbers = edges.map(edge => propertyOf(edge, name)).filter(isDecimal);
  const lacking = edges.length - numbers.length;
  return numbers.length === 0 ? '' : `, ${name} ${sumOf(numbers)} ${isCapped ? 'in these' : 'in all'}`
    + (lacking ? ` (${counted(lacking, 'edge')} without one)` : '');
}

// How much went into and out of each vertex of the group.
function flowsOf(alert, edges, sums, isCapped) {
  return Object.values(alert.group ?? {}).flatMap(vertex => [['Into', 'target', 'source', 'from'], ['Out of', 'source', 'target', 'to']]
    .map(([direction, end, otherEnd, preposition]) => {
      const own = edges.filter(edge => edge[end] === vertex);
      const others = new Set(own.map(edge => edge[otherEnd])).size;
      return own.length > 0 && `${direction} ${vertex}: ${isCapped ? 'at least ' : ''}${counted(own.length, 'edge')} ${preposition} ${counted(others, 'other')}`
        + sums.map(name => totalOf(name, own, isCapped)).join('') + '.';
    })).filter(Boolean);
}

// A record of a log has no ends until a rule draws edges from it.
function endsOf(edge, hrefOfVertex) {
  const end = vertex => hrefOfVertex ? h('a', {href: hrefOfVertex(vertex)}, vertex) : vertex;
  return edge.source === undefined ? 'a record' : [end(edge.source), ' → ', end(edge.target)];
}

function TimelineEntry({edge, number, reads, hrefOfVertex}) {
  const entries = Object.entries(edge.properties);
  const read = entries.filter(([name]) => reads.includes(name.toLowerCase()));
  const others = entries.filter(entry => !read.includes(entry));
  return element('li',
    element('span.faint', `${number}. ${edge.name ?? ''} `), endsOf(edge, hrefOfVertex),
    read.length > 0 && element('strong', ' ', pairs(Object.fromEntries(read))),
    element('div.faint', [when(edge.time), `#${edge.id}`, ...edge.labels, pairs(Object.fromEntries(others))].filter(Boolean).join(' · ')));
}

function Timeline({edges, reads, hrefOfVertex}) {
  const [showsAll, setShowsAll] = useState(false);
  const listed = showsAll ? edges : edges.slice(0, MAX_LISTED_EDGES);
  const first = instant(edges[0].time);
  const span = instant(edges.at(-1).time) - first;
  const places = new Set(edges.map(edge => span > 0 ? Math.round(400 * (instant(edge.time) - first) / span) / 4 : 0));
  return element('div',
    element('div.track', [...places].map(place => h('div', {class: 'dot', style: {left: `${place}%`}}))),
    h(Ends, {first: edges[0].time, last: edges.at(-1).time}),
    h('ol', {id: 'timeline', class: 'timeline', tabindex: 0, 'aria-label': 'The edges in order of time; a vertex leads to its alerts'},
      listed.map((edge, index) => h(TimelineEntry, {edge, number: index + 1, reads, hrefOfVertex}))),
    listed.length < edges.length && element('p.faint', `These are the first ${grouped(listed.length)} of ${grouped(edges.length)}. `,
      button('List all', () => setShowsAll(true))));
}

// The rule is as GET /rules gives it, if it is still there. The moment is such as "at its peak".
function Evidence({alert, rule, evidence, isCapped, moment, hrefOfVertex}) {
  const edges = useMemo(() => edgesOf(alert, evidence), [alert, evidence]);
  if (!edges.length) return null;
  const isOfGroup = Boolean(alert.group && evidence);
  const roles = new Map(Object.entries(isOfGroup ? alert.group : alert.vertices).map(([name, id]) => [id, name]));
  return element('div#evidence',
    isOfGroup && flowsOf(alert, edges, rule?.sums ?? [], isCapped).map(flow => element('p', flow)),
    alert.group && element('p.faint', !isOfGroup ? 'One match of the group, as evidence.'
      : `${isCapped ? 'Only the newest ' : ''}${counted(edges.length, 'edge')} as evidence, ${moment}.`),
    element('div.pair',
      h(Graph, {edges: edges.map((edge, index) => ({...edge, label: `${index + 1}${edge.name ? `. ${edge.name}` : ''}`})),
        roles, keys: new Set(Object.values(alert.group ?? {})), hrefOfVertex}),
      h(Timeline, {edges, reads: rule?.reads ?? [], hrefOfVertex})));
}

function AlertHeading({alert, rule, badges, until}) {
  return h(Fragment, null,
    element('h2#match-title', badges, alert.pattern),
    element('p.faint', [rule?.description, ...(alert.tags ?? []).map(tag => `#${tag}`)].filter(Boolean).join(' ')),
    element('p', element('strong', summary(alert))),
    element('p', `Since ${when(alert.time)}${until ? `, until ${when(until)}` : ''}.`,
      alert.suppressed && ` ${grouped(alert.suppressed)} like it were held back before it.`),
    alert.values && element('p', `When it occurred: ${pairs(alert.values)}.`));
}
