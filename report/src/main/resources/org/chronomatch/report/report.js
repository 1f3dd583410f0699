'use strict';

const report = parseExactly(byId('data').textContent);

function showPattern(rule) {
  drawGraph(byId('pattern-graph'), rule.edges, shortened);
  byId('order').textContent = `${rule.order.join(', ') || 'In any order'}; within ${rule.window}. ${rule.grouping}`;
  byId('pattern-text').textContent = rule.text;
}

function showPatternOf(event) {
  byId('rule').selectedIndex = report.rules.findIndex(rule => rule.name === event.pattern);
  showPattern(report.rules[byId('rule').selectedIndex]);
}

function showBars() {
  const most = Math.max(0, ...report.bars.map(bar => Number(bar.count)));
  byId('bars').replaceChildren(...report.bars.map(({time, count}) => {
    const bar = element('div', '');
    bar.style.height = count === '0' ? '0' : `max(2px, ${100 * count / most}%)`;
    bar.title = `${grouped(count)} from ${time}`;
    return bar;
  }));
  byId('bars-note').textContent = most ? `The tallest bar is ${grouped(most)}.` : 'None.';
  byId('bars').setAttribute('aria-label', byId('bars-note').textContent);
  byId('first-time').textContent = report.first ?? '';
  byId('last-time').textContent = report.last ?? '';
}

function showRanking() {
  byId('ranking').replaceChildren(...report.vertices.map(({id, count}) => {
    const entry = element('li', 'ends', element('span', '', id), element('span', '', grouped(count)));
    entry.style.backgroundSize = `${100 * count / report.vertices[0].count}% 100%`;
    return entry;
  }));
  byId('ranking-note').textContent = !report.vertices.length ? 'None.'
    : report.undercount === '0' ? 'The occurrences that each is in.'
    : `There were too many to count them all, so each count may be up to ${grouped(report.undercount)} too low.`;
}

const textOf = value => typeof value === 'object' ? Object.values(value).map(textOf).join(' ') : String(value);
const searchable = report.sample.map(event => ({event, text: textOf(event).toLowerCase()}));

function showList() {
  const words = byId('search').value.toLowerCase().split(/\s+/);
  const found = searchable.filter(({text}) => words.every(word => text.includes(word)));
  byId('matches').replaceChildren(...found.map(({event}) => eventEntry(event, showPatternOf)));
  byId('sample-note').textContent = report.total === '0' ? 'Nothing matched.'
    : `${grouped(found.length)} shown` + (BigInt(report.total) > report.sample.length
      ? `, from a random sample of ${grouped(report.sample.length)} of all ${grouped(report.total)}.` : '.');
}

byId('headline').textContent = `${grouped(report.total)} ${report.total === '1' ? 'occurrence' : 'occurrences'} of `
  + (report.rules.length === 1 ? report.rules[0].name : `${report.rules.length} rules`);
byId('scope').textContent = `In ${grouped(report.edges)} edges of ${report.inputs.join(', ')}.`
  + (report.complete ? '' : ' The run was stopped early, so there may be more.');
byId('rule').append(...report.rules.map(rule => new Option(`${rule.name} (${grouped(rule.count)})`)));
byId('rule').addEventListener('change', () => showPattern(report.rules[byId('rule').selectedIndex]));
byId('search').addEventListener('input', showList);
browseByKeyboard(byId('matches'));
showPattern(report.rules[0]);
showBars();
showRanking();
showList();
byId('matches').querySelector('button')?.click();
