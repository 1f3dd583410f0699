// The console's figures and its list of alerts, which the service filters, however many there are.
'use strict';

const PAGE = 100;
const POLL_MILLIS = 1000;
const TYPING_MILLIS = 200;

let previous = null;
let lateSeen = null;

// What the list holds. It is replaced when a filter changes, so that a slow answer to the last is dropped.
const emptyList = () => ({filters: filters(), size: PAGE, open: [], events: [], seenSeq: 0, seenEdges: null});
let list = emptyList();

const linesOf = async (route, parameters) =>
  (await call(`${route}?${new URLSearchParams(parameters)}`)).split('\n').filter(Boolean).map(parseExactly);

function roughly(seconds) {
  const [size, unit] = [[86400, 'days'], [3600, 'hours'], [60, 'minutes']].find(([size]) => seconds >= 2 * size) ?? [1, 's'];
  return `${grouped(Math.round(seconds / size))} ${unit}`;
}

function showStatus(status) {
  const now = {edges: Number(status.edges), millis: performance.now()};
  if (previous) byId('rate').textContent = grouped(Math.round(1000 * (now.edges - previous.edges) / (now.millis - previous.millis)));
  previous = now;
  byId('edges').textContent = `${counted(status.edges, 'edge')}, ${counted(status.last_seq, 'event')}`;
  byId('waiting').textContent = `${counted(status.waiting, 'edge')} waiting for the clock`;
  const isDated = status.clock !== null && !Number.isNaN(epochMillis(status.clock));
  byId('lag').textContent = isDated ? roughly(Number(status.lag_seconds)) : '–';
  byId('clock').textContent = status.clock === null ? 'No edge has come yet' : `The clock is at ${when(status.clock)}`;
}

async function showLate(status) {
  if (lateSeen === status.edges) return;
  const late = await linesOf('late', {order: 'newest', limit: PAGE});
  lateSeen = status.edges;
  byId('late-count').textContent = grouped(late[0]?.seq ?? 0);
  byId('late-count').classList.toggle('warning', late.length > 0);
  byId('late-part').hidden = !late.length;
  byId('late').replaceChildren(...late.map(({edge, reason}) =>
    element('li', '', element('b', 'badge', reason), `${edge.source} → ${edge.target} `, element('span', 'faint', `${when(edge.time)} · #${edge.id}`))));
}

const groupKey = alert => JSON.stringify([alert.pattern, alert.group, alert.since ?? alert.time]);
const openAlert = group => ({...group, event: 'occur', time: group.since, state: 'open', key: groupKey(group)});

// An open group is shown as it is now, with what its occur event has returned.
async function choose(alert) {
  const rule = rules.find(own => own.name === alert.pattern);
  showAlert(alert, rule, showVertex);
  if (alert.state !== 'open') return;
  const [now] = await linesOf('alerts', [['pattern', alert.pattern], ['evidence', MAX_LISTED_EDGES], ...Object.values(alert.group).map(key => ['key', key])]);
  const values = list.events.find(event => event.event === 'occur' && groupKey(event) === alert.key)?.values;
  if (chosenKey === alert.key) showAlert(now ? {...openAlert(now), values, evidence_of: ', as of now'} : {...alert, state: 'closed'}, rule, showVertex);
}

function showList() {
  const openKeys = new Set(list.open.map(alert => alert.key));
  const events = list.events.filter(event => event.event !== 'occur' || !openKeys.has(groupKey(event)));
  const more = list.open.length === list.size;
  listAlerts([[`Open now: ${more ? 'the first ' : ''}${grouped(list.open.length)}`, list.open], ['Other events, newest first', events]], choose);
  byId('more').hidden = !more && list.events.length < list.size;
  byId('sample-note').textContent = list.open.length + events.length > 0 ? ''
    : Object.keys(list.filters).length ? 'None passes the filters.' : 'None yet. Add a rule below, and post edges to /edges.';
}

// Asks only for the events that are new since it last did.
async function refresh(status) {
  const own = list;
  const newest = Number(status.last_seq);
  if (own.seenSeq === newest && own.seenEdges === status.edges) return;
  const after = own.seenSeq <= newest ? own.seenSeq : 0;
  const [open, events] = await Promise.all([
    linesOf('alerts', {...own.filters, limit: own.size, evidence: 0}),
    linesOf('events', {...own.filters, limit: own.size, order: 'newest', after, before: newest + 1}),
  ]);
  if (own !== list || own.seenSeq > after && after > 0) return;
  own.open = open.map(openAlert);
  own.events = [...events.map(event => ({...event, key: event.seq})), ...after ? own.events : []].slice(0, own.size);
  Object.assign(own, {seenSeq: newest, seenEdges: status.edges});
  showList();
}

function showFailure(failure) {
  byId('trouble').textContent = failure.status ? failure.message : 'The service does not answer. Trying again.';
}

function reload(size) {
  list = {...emptyList(), size};
  call('status').then(parseExactly).then(refresh).catch(showFailure);
}

async function poll() {
  try {
    const status = parseExactly(await call('status'));
    byId('login').hidden = true;
    byId('console').hidden = false;
    showStatus(status);
    await showRules();
    await Promise.all([refresh(status), showLate(status)]);
    byId('trouble').textContent = Object.values(status.problems).join('. ');
  } catch (failure) {
    showFailure(failure);
    if (failure.status === 401) {
      byId('login').hidden = false;
      return;
    }
  }
  setTimeout(poll, POLL_MILLIS);
}

let typing;
onFilter(() => {
  clearTimeout(typing);
  typing = setTimeout(() => reload(PAGE), TYPING_MILLIS);
});
byId('more').addEventListener('click', () => reload(2 * list.size));
onSubmit('login', () => {
  token = byId('token').value.trim();
  byId('login').hidden = true;
  poll();
});

fetch('health').then(response => response.json()).then(health => {
  byId('login').hidden = !health.token_required;
  return health.token_required ? byId('token').focus() : poll();
});
