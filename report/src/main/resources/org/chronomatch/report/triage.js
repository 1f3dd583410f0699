// The list of alerts and its filters. A page says what goes into the list, and what happens when one is chosen.
'use strict';

const SEVERITIES = ['low', 'medium', 'high', 'critical'];

let chosenKey = null;

// A time as the service takes it: a number, or a date in UTC. The end of a span takes in all of its day or minute.
function boundOf(input, rest) {
  const text = input.value.trim().replace(' ', 'T').replace(/Z$/, '');
  const bound = !text || !Number.isNaN(Number(text)) ? text : `${text}${rest.slice(text.length)}Z`;
  const isBad = bound !== '' && (Number.isNaN(instant(bound)) || (bound.endsWith('Z') && text.length < 10));
  input.setAttribute('aria-invalid', isBad);
  return isBad ? '' : bound;
}

// Those that are set, by the names of the service's parameters.
function filters() {
  return Object.fromEntries(Object.entries({
    pattern: byId('filter-rule').value,
    severity: byId('filter-severity').value,
    vertex: byId('filter-vertex').value.trim(),
    from: boundOf(byId('filter-from'), '0000-00-00T00:00:00.000'),
    to: boundOf(byId('filter-to'), '0000-00-00T23:59:59.999'),
    search: byId('search').value.trim(),
  }).filter(([, value]) => value));
}

function offerRules(names) {
  const chosen = byId('filter-rule').value;
  byId('filter-rule').replaceChildren(new Option('All rules', ''), ...names.map(name => new Option(name, name, false, name === chosen)));
}

// Lists all alerts of a vertex, whatever the other filters were.
function showVertex(vertex) {
  byId('filters').reset();
  byId('filter-vertex').value = vertex;
  byId('filters').dispatchEvent(new Event('input'));
  byId('matches').focus();
}

function alertEntry(alert, onChoice) {
  const entry = button(alert.event === 'expire' || alert.state === 'closed' ? 'past' : '', click => {
    chosenKey = alert.key;
    byId('matches').querySelector('[aria-current]')?.removeAttribute('aria-current');
    entry.setAttribute('aria-current', 'true');
    onChoice(alert);
    if (click.isTrusted) byId('match-title').scrollIntoView({block: 'nearest'});
  }, element('span', '', ...badges(alert), alert.pattern ?? 'The stream'), element('span', '', summary(alert)), element('span', 'faint', when(alert.time)));
  entry.tabIndex = -1;
  if (alert.key === chosenKey) entry.setAttribute('aria-current', 'true');
  return element('li', '', entry);
}

// Parts are [heading, alerts], and each alert has a key that outlasts a refresh.
function listAlerts(parts, onChoice) {
  byId('matches').replaceChildren(...parts.filter(([, alerts]) => alerts.length).flatMap(([heading, alerts]) =>
    [element('li', 'heading', heading), ...alerts.map(alert => alertEntry(alert, onChoice))]));
}

function onFilter(action) {
  byId('filters').addEventListener('input', action);
  byId('filters').addEventListener('reset', () => setTimeout(action));
  byId('filters').addEventListener('submit', submission => submission.preventDefault());
}

// The list is one stop for Tab, and the arrow keys move within it.
byId('matches').addEventListener('keydown', key => {
  const entries = [...byId('matches').querySelectorAll('button')];
  const at = entries.findIndex(entry => entry.hasAttribute('aria-current'));
  const next = entries[{ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: entries.length - 1}[key.key]];
  if (next) {
    key.preventDefault();
    next.click();
    next.scrollIntoView({block: 'nearest'});
  }
});

// An entry is replaced at a refresh, and would take the focus with it.
byId('matches').addEventListener('focusin', () => byId('matches').focus({preventScroll: true}));
