// A backtest: for each rule, a plot of each figure against the values of the first sweep, and the rows.
// Each choice of the other sweeps' values is a line of its own.
'use strict';

const backtest = dataOfPage(JSON.parse);
const PLOT = {width: 360, height: 220, left: 64, right: 350, top: 12, bottom: 176};
const MAX_LABELS = 7;

const truthFigures = backtest.truth === null ? [] : [
  {key: 'precision', title: 'Precision', note: 'The share of the alerts that have a labelled edge.', text: percent},
  {key: 'recall', title: 'Recall', note: 'The share of the labelled edges that are in some alert.', text: percent},
];
const alertFigure = {key: 'alerts', title: 'Alerts', note: 'How many there are to read.', text: grouped};
const colourOf = line => `hsl(${215 + 137.5 * line} 65% 50%)`;

const settingOf = (row, from) => backtest.parameters.slice(from).map((name, index) => `${name} = ${row.values[from + index]}`).join(', ');

// Where an axis ends: the next round number that has whole quarters.
function axisEnd(most) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(1, most / 4)));
  return 4 * unit * [1, 2, 3, 5, 10].find(step => 4 * unit * step >= most);
}

// The values are evenly spaced in the order in which they were given, since they need not be numbers.
function plot(figure, lines) {
  const values = lines[0].map(row => row.values[0]);
  const end = figure === alertFigure ? axisEnd(Math.max(...lines.flat().map(row => row.alerts))) : 1;
  const x = index => PLOT.left + (PLOT.right - PLOT.left) * (index + 0.5) / values.length;
  const y = value => PLOT.bottom - (PLOT.bottom - PLOT.top) * value / end;
  const grid = [0, 1, 2, 3, 4].map(quarter => end * quarter / 4).flatMap(value => [
    h('line', {x1: PLOT.left, x2: PLOT.right, y1: y(value), y2: y(value)}),
    h('text', {x: PLOT.left - 6, y: y(value) + 4, 'text-anchor': 'end'}, figure.text(value))]);
  const stride = Math.ceil(values.length / MAX_LABELS);
  const labels = values.map((value, index) => index % stride ? '' : h('text', {x: x(index), y: PLOT.bottom + 16}, shortened(value)));
  const curves = lines.map((rows, line) => {
    const points = rows.map((row, index) => ({row, x: x(index), y: y(row[figure.key])})).filter(({row}) => row[figure.key] !== null);
    return h('g', {color: colourOf(line)},
      h('polyline', {points: points.map(point => `${point.x},${point.y}`).join(' ')}),
      ...points.map(({row, x, y}) => h('circle', {cx: x, cy: y, r: 4}, h('title', null, `${settingOf(row, 0)}: ${figure.text(row[figure.key])}`))));
  });
  const axisName = h('text', {x: (PLOT.left + PLOT.right) / 2, y: PLOT.height - 6}, backtest.parameters[0]);
  return element('div', element('h3', figure.title), element('p.faint', figure.note),
    h('svg', {class: 'plot', viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: 'img', 'aria-label': `${figure.title} by ${backtest.parameters[0]}`},
      ...grid, ...labels, axisName, ...curves));
}

function legend(lines) {
  return element('p.legend', ...lines.map((rows, line) =>
    element('span', h('span', {style: {color: colourOf(line)}}, '● '), settingOf(rows[0], 1))));
}

function table(rows) {
  const figures = [alertFigure, {key: 'groups', title: 'Groups', text: grouped},
    ...backtest.truth === null ? [] : [{key: 'true', title: 'True', text: grouped}], ...truthFigures];
  const line = (tag, cells) => element('tr', ...cells.map(cell => element(tag, cell)));
  return element('div.scores', element('table',
    line('th', [...backtest.parameters, ...figures.map(figure => figure.title)]),
    ...rows.map(row => line('td', [...row.values, ...figures.map(figure => figure.text(row[figure.key]))]))));
}

function ruleSection([name, rows]) {
  const lines = [...Map.groupBy(rows, row => settingOf(row, 1)).values()];
  const plots = backtest.parameters.length > 0 && element('div.pair', ...[alertFigure, ...truthFigures].map(figure => plot(figure, lines)));
  return element('section.backtest', element('h2', name), plots, lines.length > 1 && legend(lines), table(rows));
}

function Backtest() {
  const rules = Map.groupBy(backtest.rows, row => row.pattern);
  return h(Fragment, null,
    element('header',
      element('h1#headline', `Backtest of ${counted(rules.size, 'rule')}`),
      element('p.faint', `On ${counted(backtest.edges, 'edge')} of ${backtest.inputs.join(', ')}`,
        backtest.from === null ? '.' : `, counted from ${backtest.from}.`,
        backtest.truth !== null && ` The column ${backtest.truth} labels ${counted(backtest.labelled, 'edge')}.`),
      h(Cautions, {cautions: backtest.cautions})),
    element('main', [...rules].map(ruleSection)));
}

show(Backtest);
