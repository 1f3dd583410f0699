// One case: its evidence, its history, and the ways to take, note and close it.
'use strict';

const MAX_PRESENT_EVIDENCE = 5000;

// Single keys, unless someone is typing. A key that is held down acts once.
function useShortcuts(actions) {
  useWindowEvent('keydown', key => {
    if (Object.hasOwn(actions, key.key) && !key.ctrlKey && !key.metaKey && !key.altKey && !key.repeat && !key.target.closest?.('input, textarea, select')) {
      key.preventDefault();
      actions[key.key]();
    }
  });
}

function describeChange({status, owner, verdict}) {
  return [status && `status ${status}`, owner !== undefined && `owner ${owner ?? 'nobody'}`,
    verdict !== undefined && `verdict ${textOf(verdict)}`].filter(Boolean).join(', ');
}

function describeEvent(entry) {
  const what = {occur: entry.replayed ? 'Found by a replay' : 'Raised', update: 'Updated', expire: entry.reason ? 'Ended by a change of its rule' : 'Ended'}[entry.event];
  return [what + (entry.version ? ` (version ${entry.version})` : ''), entry.event !== 'expire' && entry.count && `count ${grouped(entry.count)}`,
    entry.values && pairs(entry.values), entry.status && 'new again'].filter(Boolean).join('; ');
}

const CaseHistory = ({history}) => h(Fragment, null, element('h3', 'History'),
  element('ol#history.entries', history.map(entry => element('li',
    element('span.faint', entry.event ? when(entry.time) : stamp(entry)), ' ',
    entry.event ? describeEvent(entry) : describeChange(entry), entry.note && element('div.note', entry.note)))));

// A group has evidence of its start, of its peak, and while it is open, of now.
function GroupEvidence({own, rule, address, tick}) {
  const keys = Object.values(own.group).map(key => ['key', key]);
  const {value: groups} = useLoaded(async () => own.open ? getLines('alerts', [['pattern', own.pattern], ['evidence', MAX_PRESENT_EVIDENCE], ...keys]) : [], own.alert, `${tick} ${own.open}`);
  const now = own.open && groups?.find(group => group.alert === own.alert);
  const moments = [
    {name: 'start', moment: 'at its start', count: own.count, evidence: own.evidence, isCapped: own.evidence_capped},
    own.peak && {name: 'peak', moment: own.peak === own.peak_evidence_count ? 'at its peak' : 'on the way to its peak', count: own.peak_evidence_count,
      values: own.peak_values, evidence: own.peak_evidence, isCapped: own.peak_evidence_capped},
    now && {name: 'now', moment: 'as of now', count: now.count, values: now.values, evidence: now.evidence, isCapped: now.evidence_capped},
  ].filter(Boolean);
  const chosen = moments.find(({name}) => name === address.evidence) ?? moments.at(-1);
  return h(Fragment, null,
    h('nav', {'aria-label': 'Evidence'}, moments.map(({name, moment, count}) =>
      h('a', {href: hrefOf({...address, evidence: name}), 'aria-current': name === chosen.name ? 'true' : undefined}, `${sentence(moment).slice(0, -1)}: ${grouped(count)}`))),
    chosen.values && element('p', `${sentence(chosen.moment).slice(0, -1)}: ${pairs(chosen.values)}.`),
    h(Evidence, {...chosen, alert: own, rule, hrefOfVertex}));
}

// After a false verdict: the vertices that could go on the rule's list of known ones.
function KnownOffer({own, rule, service}) {
  const change = useChange(service.refresh);
  const {value: known} = useLoaded(() => getJson('params').then(all => all.find(({name}) => name === 'known')?.value), 'known', service.tick);
  const ends = new Set([...Object.values(own.vertices), ...own.evidence.flatMap(edge => [edge.source, edge.target])]);
  const vertices = [...new Set(Object.values(own.group ?? own.vertices))].filter(vertex => ends.has(vertex) && !(Array.isArray(known) && known.includes(vertex)));
  const add = vertex => change.run(async () => `Added ${vertex} to $known. ${outcomeOf(await send('PATCH', 'params/known', JSON.stringify({add: [vertex]})))}`);
  if (!vertices.length && !change.value) return null;
  return element('div#known.notice',
    element('p', change.isBusy ? 'Running the rules over the stored edges…' : change.value),
    !/\$known\b/.test(rule?.text ?? '') ? element('p', 'To keep such alerts away, let the rule read a list $known, as the rule pack does.')
      : service.user.role !== 'admin' ? element('p', `To keep such alerts away, an admin can add ${vertices.join(' or ')} to $known here.`)
        : vertices.length > 0 && [element('p', 'Is this usual for it? Every rule that reads $known will then pass it over.'),
          element('div.actions', vertices.map(vertex => button(`Add ${vertex} to $known`, () => add(vertex), {disabled: change.isBusy})))],
    h(Failure, change));
}

// A change names the state that its maker saw, so that nobody undoes another's unawares.
function Triage({own, service}) {
  const change = useChange(service.refresh);
  const [note, setNote] = useDraft(`note ${own.alert} ${own.time}`);
  const noteField = useRef();
  const mine = useRef({changes: 0}).current;
  const patch = fields => change.run(async () => {
    const text = noteField.current?.value;
    const seen = ifVersion(Math.max(own.changes, mine.changes));
    mine.changes = (await send('PATCH', pathOf('cases', own.alert), JSON.stringify({...fields, ...text && {note: text}}), fields ? seen : {})).changes;
    if (text && (noteField.current?.value ?? text) === text) setNote(null);
  });
  const owner = service.user.name;
  const actions = {
    t: ['Take', () => patch({status: 'working', owner})],
    n: ['Note', () => noteField.current.focus()],
    c: ['Close as true', () => patch({status: 'closed', verdict: true, owner: own.owner ?? owner})],
    f: ['Close as false', () => patch({status: 'closed', verdict: false, owner: own.owner ?? owner})],
  };
  useShortcuts(Object.fromEntries(Object.entries(actions).map(([key, [, action]]) => [key, action])));
  const onKeyDown = key => {
    if (key.key === 'Escape') key.target.blur();
    if (key.key === 'Enter' && !key.shiftKey && note) {
      key.preventDefault();
      key.target.blur();
      patch();
    }
  };
  return h(Fragment, null,
    element('div.actions',
      Object.entries(actions).map(([key, [label, action]]) => button([label, element('kbd', key)], action, {id: `key-${key}`, 'aria-keyshortcuts': key})),
      own.status !== 'new' && button('Back to the queue', () => patch({status: 'new', owner: null, verdict: null}))),
    h('form', {onSubmit: submission => submission.preventDefault()},
      h('textarea', {id: 'note', rows: 1, ref: noteField, value: note ?? '', 'aria-label': 'Note', placeholder: 'A note; Enter saves it',
        onInput: input => setNote(input.target.value || null), onKeyDown})),
    h(Failure, change));
}

function Case({address, service, onLoad}) {
  const {value: own, failure} = useLoaded(() => getJson(pathOf('cases', address.case)), address.case, service.tick);
  useEffect(() => void (own && onLoad(own)), [own]);
  if (!own) return failure ? h(Failure, {failure}) : element('p.faint', 'Loading…');
  const rule = service.rules.find(({name}) => name === own.pattern);
  const end = !own.open && own.history.findLast(entry => entry.event === 'expire');
  return h(Fragment, null,
    h(AlertHeading, {alert: own, rule, badges: [caseBadges(own), badge(end ? 'ended' : '')], until: end?.time}),
    element('p.faint', `Case ${own.alert}`, own.owner && `, with ${own.owner}`, '. ',
      own.version && ['Raised by ', link({view: 'rules', rule: own.pattern, version: own.version}, `version ${own.version}`), ' of its rule.']),
    ['triage', 'admin'].includes(service.user.role) && h(Triage, {own, service}),
    own.status === 'closed' && own.verdict === false && h(KnownOffer, {own, rule, service}),
    own.group ? h(GroupEvidence, {own, rule, address, tick: service.tick}) : h(Evidence, {alert: own, rule, hrefOfVertex}),
    h(CaseHistory, {history: own.history}));
}
