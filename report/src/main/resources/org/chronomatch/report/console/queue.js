// The queue of cases, which the service filters, however many there are.
'use strict';

const PAGE = 100;
const MAX_OPEN_FOUND = 20;
const STATUSES = [['', 'New'], ['working', 'Working'], ['closed', 'Closed'], ['any', 'Any']];

const verdictOf = own => own.verdict === null ? '' : own.verdict ? 'true alert' : 'false alert';
const caseBadges = own => [badge(own.severity), badge(own.status), badge(verdictOf(own), ''), badge(own.open ? 'ongoing' : '', 'open')];
const mostUrgentFirst = (a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity) || b.alert - a.alert;
const hrefOfVertex = vertex => hrefOf({vertex, status: 'any'});

// A case keeps only so many edges, and its values of two moments. An open group has them all, as they are now.
async function casesOfOpenGroups(filters, wanted) {
  if (!filters.vertex && !filters.search?.trim()) return [];
  const groups = await getLines('alerts', {...filters, evidence: 0, limit: MAX_OPEN_FOUND});
  const found = await Promise.all(groups.filter(group => group.alert !== null)
    .map(({alert}) => getLines('cases', {...wanted, after: alert - 1, before: Number(alert) + 1})));
  return found.flat();
}

async function findCases({filters, wanted, size}) {
  const found = await Promise.all(readingsOf(filters).flatMap(reading =>
    [getLines('cases', {...reading, ...wanted, order: 'severity', limit: size}), casesOfOpenGroups(reading, wanted)]));
  return [...new Map(found.flat().map(own => [own.alert, own])).values()].sort(mostUrgentFirst).slice(0, size);
}

// While someone works in the list, no row moves: those that have left it stay, and new ones wait to be asked for.
function useSteadyRows(fresh, subject, isInUse) {
  const held = useRef({rows: []}).current;
  const [, redraw] = useState();
  if (fresh && (held.subject !== subject || !isInUse || !held.rows.length)) Object.assign(held, {subject, rows: fresh});
  const latest = new Map((fresh ?? held.rows).map(own => [own.alert, own]));
  held.rows = held.rows.map(own => latest.get(own.alert) ?? own);
  const shown = new Set(held.rows.map(own => own.alert));
  return {
    rows: held.rows,
    hasLeft: own => !latest.has(own.alert),
    waiting: [...latest.keys()].filter(alert => !shown.has(alert)).length,
    update: own => redraw(held.rows = held.rows.map(old => old.alert === own.alert ? own : old)),
    catchUp: () => redraw(held.rows = fresh ?? held.rows),
  };
}

function Queue({address, service}) {
  const [isPointedAt, setPointedAt] = useState(false);
  const size = Number(address.size) || PAGE;
  const wanted = {brief: true, ...address.status !== 'any' && {status: address.status || 'new'}, ...address.owner && {owner: address.owner},
    ...address.open && {open: address.open}};
  const subject = useSettled(JSON.stringify({filters: filtersIn(address), wanted, size}));
  const {value: fresh, failure} = useLoaded(() => findCases(JSON.parse(subject)), subject, service.tick);
  const list = useSteadyRows(fresh, subject, isPointedAt || Boolean(address.case));
  const isFull = fresh?.length === size;
  const rows = list.rows.map(own => ({key: own.alert, address: {...address, case: own.alert, evidence: ''}, badges: caseBadges(own), title: own.pattern,
    text: summary(own), time: [when(own.time), `case ${own.alert}`, own.owner].filter(Boolean).join(' · '), isPast: !isFull && list.hasLeft(own)}));
  useShortcuts({j: () => stepThrough(rows, address.case, 1), k: () => stepThrough(rows, address.case, -1)});
  const canCatchUp = list.waiting > 0 || rows.some(row => row.isPast);
  const isFiltered = Object.keys(filtersIn(address)).length > 0 || address.owner || address.open || address.status;
  const number = address.search?.trim().match(/^(?:case )?(\d{1,15})$/i)?.[1];
  return h(Fragment, null,
    h(Filters, {address, rules: service.rules, cleared: {case: address.case},
      further: [['Status', 'status', STATUSES], ['Owner', 'owner', [['', 'Anyone'], [service.user.name, 'Me']]],
        ['Alert', 'open', [['', 'Any'], ['true', 'Ongoing'], ['false', 'Ended']]]]}),
    element('div.browser',
      h('section', {id: 'queue', onPointerEnter: () => setPointedAt(true), onPointerLeave: () => setPointedAt(false)},
        element('div.list-title',
          element('h2', `${address.status === 'any' ? 'All' : STATUSES.find(([status]) => status === (address.status ?? ''))?.[1] ?? 'No'} cases`,
            fresh && `: ${grouped(fresh.length)}${isFull ? '+' : ''}`),
          canCatchUp && button(list.waiting ? `Show ${list.waiting} more` : 'Refresh', list.catchUp, {id: 'catch-up', class: 'primary'})),
        h(Failure, {failure}),
        number && element('p#by-number', link({...address, search: '', case: number}, `Open case ${number}`)),
        fresh && !rows.length && element('p#sample-note.faint', isFiltered ? 'None passes the filters.'
          : service.rules.length ? 'No case is new.' : ['There is no rule yet. ', link({view: 'rules'}, 'Add one'), ', and post edges to /edges.'],
        !address.status && service.rules.length > 0 && [' ', link({...address, status: 'any'}, 'Look in all cases.')]),
        h(Choices, {parts: [['', rows]], chosen: address.case}),
        isFull && element('div.actions', button('Show more', () => go({...address, size: 2 * size}, 'size')))),
      element('section#detail', address.case ? h(Case, {key: address.case, address, service, onLoad: list.update})
        : [element('h2', 'Choose a case to see its evidence'), element('p.faint', 'The keys j and k go through the list.')])));
}
