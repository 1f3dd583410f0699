// The service's journals, newest first, a page at a time.
'use strict';

const caseLink = alert => alert && [' ', link({case: alert, status: 'any'}, `case ${alert}`)];

function eventEntry(event) {
  const text = event.event === 'rewind' ? `The clock was set back from ${when(event.from)}.`
    : event.event === 'suspend' ? `has missed matches since ${when(event.since)}, as ${event.reason}.` : summary(event);
  const kind = {occur: 'raised', expire: 'ended', suspend: 'suspended'}[event.event] ?? event.event;
  return [element('span.faint', when(event.time)), ' ', badge(kind), event.pattern && link({view: 'rules', rule: event.pattern}, event.pattern), ' ', text, caseLink(event.alert)];
}

function auditEntry({seq, at, by, kind, action, alert, ...details}) {
  return [element('span.faint', stamp({at, by})), ' ', badge(kind, ''), action, caseLink(alert), ' ', element('span.note', pairs(details))];
}

const JOURNALS = {
  events: {title: 'Events', path: 'events', entryOf: eventEntry},
  audit: {title: 'Changes', path: 'audit', entryOf: auditEntry},
  late: {title: 'Edges set aside', path: 'late',
    note: 'Each was set aside when it came, or by a rewind. It stays listed if a later rewind or a confirmed jump has matched it after all.',
    entryOf: ({edge, reason}) => [element('span.faint', when(edge.time)), ' ', badge(reason, ''), endsOf(edge), ' ',
      element('span.faint', [`#${edge.id}`, pairs(edge.properties)].filter(Boolean).join(' · '))]},
  refused: {title: 'Refused by the webhook', path: 'webhook/refused', entryOf: ({status, refused}) => [badge(`status ${status}`, 'medium'), eventEntry(refused)]},
};

// The page is loaded anew only while the pointer is elsewhere, so that no link slides from under it.
function Journals({address, service}) {
  const name = Object.hasOwn(JOURNALS, address.journal) ? address.journal : 'events';
  const {title, path, note, entryOf} = JOURNALS[name];
  const [heldTick, hold] = useState(null);
  const query = {order: 'newest', limit: PAGE, ...address.before && {before: address.before}};
  const {value: entries, failure} = useLoaded(() => getLines(path, query), `${name} ${address.before}`, heldTick ?? service.tick);
  return element('div.row', element('section',
    h('nav', {'aria-label': 'Journals'}, Object.entries(JOURNALS).map(([journal, own]) =>
      h('a', {href: hrefOf({view: 'journals', journal}), 'aria-current': journal === name ? 'page' : undefined}, own.title))),
    note && element('p.faint', note),
    h(Failure, {failure}),
    entries?.length === 0 && element('p.faint', 'None.'),
    h('ol', {id: 'journal', class: 'entries', 'aria-label': title, onPointerEnter: () => hold(service.tick), onPointerLeave: () => hold(null)},
      entries?.map(entry => h('li', {key: entry.seq}, entryOf(entry)))),
    entries?.length === PAGE && element('p', link({...address, before: entries.at(-1).seq}, 'Older ones'))));
}
