'use strict';

const report = parseExactly(byId('data').textContent);

const wordsIn = value => typeof value === 'object' ? Object.values(value ?? {}).map(wordsIn).join(' ') : String(value);

// One alert of an occur event and, for a group, its expire event, which has the evidence of its peak.
function alertOf([occurrence, expiry], key) {
  const end = occurrence.group ? expiry?.time : occurrence.expires;
  const isOpen = end === undefined ? Boolean(occurrence.group) : instant(end) > instant(report.clock);
  const alert = {...occurrence, key, state: isOpen ? 'open' : end === undefined ? undefined : 'closed', until: isOpen ? undefined : end, peak: expiry?.peak};
  if (expiry?.evidence) Object.assign(alert, {evidence: expiry.evidence, evidence_capped: expiry.evidence_capped, evidence_of: ', at its peak'});
  const ends = [...Object.values(alert.edges), ...occurrence.evidence ?? [], ...alert.evidence ?? []].flatMap(edge => [edge.source, edge.target]);
  return {alert, vertices: new Set([...ends, ...Object.values(alert.group ?? {})]), text: wordsIn([occurrence, expiry]).toLowerCase()};
}

const urgency = alert => SEVERITIES.indexOf(alert.severity);
const searchable = report.sample.map(alertOf).sort((a, b) =>
  urgency(b.alert) - urgency(a.alert) || (b.alert.peak ?? 0) - (a.alert.peak ?? 0) || b.alert.key - a.alert.key);

function passes({alert, vertices, text}, {pattern, severity, vertex, from, to, search = ''}) {
  return (!pattern || alert.pattern === pattern) && (!severity || alert.severity === severity) && (!vertex || vertices.has(vertex))
    && (!from || instant(alert.time) >= instant(from)) && (!to || instant(alert.time) <= instant(to))
    && search.toLowerCase().split(/\s+/).every(word => text.includes(word));
}

function showPattern(rule) {
  drawGraph(byId('pattern-graph'), rule.edges);
  byId('order').textContent = `${rule.order.join(', ') || 'In any order'}${rule.window && `; within ${rule.window}`}. ${rule.grouping}`;
  byId('pattern-text').textContent = rule.text;
}

function choose(alert) {
  byId('rule').selectedIndex = report.rules.findIndex(rule => rule.name === alert.pattern);
  showAlert(alert, report.rules[byId('rule').selectedIndex], showVertex);
  showPattern(report.rules[byId('rule').selectedIndex]);
}

function showList() {
  const wanted = filters();
  const found = searchable.filter(entry => passes(entry, wanted)).map(entry => entry.alert);
  const [open, closed] = ['open', 'closed'].map(state => found.filter(alert => alert.state === state));
  listAlerts([[`Open when the input ended: ${grouped(open.length)}`, open], [`Closed: ${grouped(closed.length)}`, closed]], choose);
  byId('sample-note').textContent = report.total === '0' ? 'Nothing matched.'
    : `${grouped(found.length)} shown` + (BigInt(report.total) > report.sample.length
      ? `, from a random sample of ${grouped(report.sample.length)} of all ${grouped(report.total)}.` : '.');
}

function showRanking() {
  byId('ranking').replaceChildren(...report.vertices.map(({id, count}) => {
    const entry = element('li', 'ends', button('link', () => showVertex(id), id), element('span', '', grouped(count)));
    entry.style.backgroundSize = `${100 * count / report.vertices[0].count}% 100%`;
    return entry;
  }));
  byId('ranking-note').textContent = !report.vertices.length ? 'None.'
    : report.undercount === '0' ? 'The alerts that each is in.'
    : `There were too many to count them all, so each count may be up to ${grouped(report.undercount)} too low.`;
}

byId('headline').textContent = `${counted(report.total, 'occurrence')} of `
  + (report.rules.length === 1 ? report.rules[0].name : `${report.rules.length} rules`);
byId('scope').textContent = `In ${grouped(report.edges)} edges of ${report.inputs.join(', ')}. Dates are in UTC.`;
byId('trouble').textContent = report.cautions.join(' ');
byId('rule').append(...report.rules.map(rule => new Option(`${rule.name} (${grouped(rule.count)})`)));
byId('rule').addEventListener('change', () => showPattern(report.rules[byId('rule').selectedIndex]));
byId('bars-note').textContent = drawBars(byId('bars'), report.bars);
byId('first-time').textContent = report.first ? when(report.first) : '';
byId('last-time').textContent = report.last ? when(report.last) : '';
offerRules(report.rules.map(rule => rule.name));
onFilter(showList);
showPattern(report.rules[0]);
showRanking();
showList();
byId('matches').querySelector('button')?.click();
