// The report of a run: a sample of its alerts, its rules, and exact totals.
'use strict';

const report = dataOfPage(parseExactly);
const isSampled = BigInt(report.total) > report.sample.length;

const ruleNamed = name => report.rules.find(rule => rule.name === name);
const wordsIn = value => typeof value === 'object' ? Object.values(value ?? {}).map(wordsIn).join(' ') : String(value);
const hrefOfVertex = vertex => hrefOf({vertex});

// One alert of an occur event and, for a group, its expire event, which has the evidence of its peak.
function entryOf([occurrence, expiry], index) {
  const end = occurrence.group ? expiry?.time : occurrence.expires;
  const isOpen = end === undefined ? Boolean(occurrence.group) : instant(end) > instant(report.clock);
  const shown = expiry?.evidence ? expiry : occurrence;
  const edges = [...Object.values(occurrence.edges), ...occurrence.evidence ?? [], ...expiry?.evidence ?? []];
  const flows = flowsOf(occurrence, shown.evidence ?? [], ruleNamed(occurrence.pattern).sums, shown.evidence_capped);
  return {
    key: String(index + 1), alert: {...occurrence, peak: expiry?.peak}, until: isOpen ? undefined : end,
    state: isOpen ? 'open' : end === undefined ? '' : 'ended',
    evidence: shown.evidence, isCapped: shown.evidence_capped, moment: shown === expiry ? 'at its peak' : 'at its start',
    subjects: Object.values(occurrence.group ?? occurrence.vertices),
    vertices: new Set([...edges.flatMap(edge => [edge.source, edge.target]), ...Object.values(occurrence.group ?? {})]),
    text: wordsIn([occurrence, expiry, flows, [occurrence, ...edges].map(timed => when(timed.time))]).toLowerCase(),
  };
}

const urgency = ({alert}) => SEVERITIES.indexOf(alert.severity);
const entries = report.sample.map(entryOf).sort((a, b) =>
  urgency(b) - urgency(a) || (b.alert.peak ?? 0) - (a.alert.peak ?? 0) || b.key - a.key);

function passes({alert, vertices, text}, {pattern, severity, vertex, from, to, search = ''}) {
  return (!pattern || alert.pattern === pattern) && (!severity || alert.severity === severity) && (!vertex || vertices.has(vertex))
    && (!from || instant(alert.time) >= instant(from)) && (!to || instant(alert.time) <= instant(to))
    && search.toLowerCase().split(/\s+/).every(word => text.includes(word));
}

function partsOf(found, address) {
  const rowOf = ({key, alert, state}) => ({key, address: {...address, alert: key, rule: ''}, badges: [badge(alert.severity), badge(state)],
    title: alert.pattern, text: summary(alert), time: when(alert.time), isPast: state === 'ended'});
  return [['open', 'Open when the input ended'], ['ended', 'Ended'], ['', 'With no window']].map(([state, heading]) => {
    const own = found.filter(entry => entry.state === state);
    return [`${heading}: ${grouped(own.length)}${isSampled ? ' in the sample' : ''}`, own.map(rowOf)];
  });
}

function ListNote({found, address}) {
  const capped = entries.filter(entry => entry.isCapped && !found.includes(entry)).length;
  return h(Fragment, null,
    h('p', {id: 'sample-note', class: 'faint', 'aria-live': 'polite'}, report.total === '0' ? 'Nothing matched.'
      : `${grouped(found.length)} shown${isSampled ? `, from a random sample of ${grouped(entries.length)} of all ${grouped(report.total)}` : ''}.`),
    address.about && element('p.faint', `Only the alerts about ${address.about}. `, link({vertex: address.about}, 'Add those that have it as evidence.')),
    capped > 0 && (address.vertex || address.search) && element('p.warning',
      `The older edges of ${counted(capped, 'other alert')} were not kept, and may have this too. A higher --evidence keeps more.`));
}

function Pattern({rule, address}) {
  return element('section',
    element('h2', element('label', 'Pattern ',
      h('select', {id: 'rule', value: rule.name, onInput: input => go({...address, rule: input.target.value})},
        report.rules.map(own => h('option', {value: own.name}, `${own.name} (${grouped(own.count)})`))))),
    h(Graph, {edges: rule.edges}),
    element('p', `${rule.order.join(', ') || 'In any order'}${rule.window && `; within ${rule.window}`}. ${rule.grouping}`),
    element('details', element('summary.faint', 'All conditions'), element('pre', rule.text)));
}

function Ranking() {
  return element('section',
    element('h2', 'Most involved vertices'),
    element('ol#ranking.ranking', report.vertices.map(({id, count}) =>
      h('li', {class: 'ends', style: {backgroundSize: `${100 * count / report.vertices[0].count}% 100%`}},
        link({about: id}, id), element('span', grouped(count))))),
    element('p.faint', !report.vertices.length ? 'None.' : `The alerts that are about each${isSampled ? ', of which the list has a sample' : ''}.`,
      report.undercount !== '0' && ` There were too many to count them all, so each count may be up to ${grouped(report.undercount)} too low.`));
}

function Report() {
  const address = useAddress();
  const readings = readingsOf(filtersIn(address));
  const found = entries.filter(entry => (!address.about || entry.subjects.includes(address.about)) && readings.some(reading => passes(entry, reading)));
  const parts = partsOf(found, address);
  const chosenKey = address.alert ?? parts.flatMap(([, rows]) => rows)[0]?.key;
  const chosen = entries.find(entry => entry.key === chosenKey);
  const rule = ruleNamed(chosen?.alert.pattern);
  return h(Fragment, null,
    element('header',
      element('h1#headline', `${counted(report.total, 'occurrence')} of ${report.rules.length === 1 ? report.rules[0].name : `${report.rules.length} rules`}`),
      element('p.faint', `In ${grouped(report.edges)} edges of ${report.inputs.join(', ')}. Dates are in UTC.`),
      h(Cautions, {cautions: report.cautions})),
    element('main',
      h(Filters, {address, rules: report.rules, cleared: {}}),
      element('div.browser',
        element('section', element('h2', 'Alerts'), h(ListNote, {found, address}), h(Choices, {parts, chosen: chosenKey})),
        element('section#detail', !chosen ? element('h2', 'No alert is chosen') : [
          h(AlertHeading, {...chosen, key: undefined, rule, badges: [badge(chosen.alert.severity), badge(chosen.state)]}),
          h(Evidence, {...chosen, rule, hrefOfVertex})])),
      element('div.row',
        h(Pattern, {rule: ruleNamed(address.rule) ?? rule ?? report.rules[0], address}),
        element('section', element('h2', 'Occurrences over time'), h(Bars, {bars: report.bars, last: report.last})),
        h(Ranking))));
}

show(Report);
