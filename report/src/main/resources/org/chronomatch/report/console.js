'use strict';

const SHOWN_EVENTS = 200;
const POLL_MILLIS = 1000;

// The token stays in this page's memory, and goes only into a header.
let token = '';
let lastSeq = 0;
let previous = null;
let shownRules = '';

async function call(path, options = {}) {
  const response = await fetch(path, {...options, headers: token ? {Authorization: `Bearer ${token}`} : {}});
  const text = await response.text();
  if (!response.ok) {
    const refusal = JSON.parse(text);
    throw Object.assign(new Error(refusal.error), refusal, {status: response.status});
  }
  return text;
}

function roughly(seconds) {
  const [size, unit] = [[86400, 'days'], [3600, 'hours'], [60, 'minutes']].find(([size]) => seconds >= 2 * size) ?? [1, 's'];
  return `${grouped(Math.round(seconds / size))} ${unit}`;
}

function showStatus(status) {
  const now = {edges: Number(status.edges), millis: performance.now()};
  if (previous) byId('rate').textContent = grouped(Math.round(1000 * (now.edges - previous.edges) / (now.millis - previous.millis)));
  previous = now;
  byId('edges').textContent = `${grouped(status.edges)} in all`;
  byId('events').textContent = grouped(status.last_seq);
  byId('waiting').textContent = `${grouped(status.waiting)} edges are waiting out their lateness`;
  byId('lag').textContent = status.clock === null ? '–' : roughly(Number(status.lag_seconds));
  byId('clock').textContent = status.clock === null ? 'No edge has come yet' : `The stream's clock is at ${status.clock}`;
}

async function showEvents(newest) {
  if (newest === lastSeq) return;
  const after = Math.max(Math.min(lastSeq, newest), newest - SHOWN_EVENTS);
  const page = await call(`events?after=${after}&limit=${SHOWN_EVENTS}`)
    .catch(refusal => refusal.status === 410 ? call('events') : Promise.reject(refusal));
  const events = page.split('\n').filter(Boolean).map(parseExactly);
  const list = byId('matches');
  events.forEach(event => list.prepend(eventEntry(event)));
  [...list.children].slice(SHOWN_EVENTS).forEach(entry => entry.remove());
  lastSeq = Number(events.at(-1)?.seq ?? newest);
  byId('no-events').hidden = true;
}

async function showRules() {
  const rules = JSON.parse(await call('rules')).map(({name, text, reason}) => ({name, text, reason}));
  if (JSON.stringify(rules) === shownRules) return;
  shownRules = JSON.stringify(rules);
  byId('rules').replaceChildren(...rules.map(rule => {
    const button = element('button', '', element('span', '', rule.name),
      element('span', rule.reason ? 'warning' : 'faint', rule.reason ? `suspended: ${rule.reason}` : 'active'));
    button.addEventListener('click', () => {
      byId('name').value = rule.name;
      byId('text').value = rule.text;
      byId('text').focus();
    });
    return element('li', '', button);
  }));
}

async function poll() {
  try {
    const status = parseExactly(await call('status'));
    byId('login').hidden = true;
    byId('console').hidden = false;
    showStatus(status);
    await Promise.all([showEvents(Number(status.last_seq)), showRules()]);
    byId('trouble').textContent = Object.values(status.problems).join('. ');
  } catch (failure) {
    byId('trouble').textContent = failure.status ? failure.message : 'The service does not answer. Trying again.';
    if (failure.status === 401) {
      byId('login').hidden = false;
      return;
    }
  }
  setTimeout(poll, POLL_MILLIS);
}

// Puts the cursor where the error is.
function pointAt({line, column}) {
  const editor = byId('text');
  const start = editor.value.split('\n').slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  editor.focus();
  editor.setSelectionRange(start, start + (editor.value.slice(start).match(/^\w+/)?.[0].length ?? 1));
}

async function changeRule(options, done) {
  const verdict = byId('verdict');
  try {
    await call(`rules/${encodeURIComponent(byId('name').value)}`, options);
    verdict.className = '';
    verdict.textContent = done;
    await showRules();
  } catch (refusal) {
    verdict.className = 'warning';
    verdict.textContent = refusal.message;
    if (refusal.column) pointAt(refusal);
  }
}

function onSubmit(form, action) {
  byId(form).addEventListener('submit', submission => {
    submission.preventDefault();
    action();
  });
}

onSubmit('editor', () => changeRule({method: 'PUT', body: byId('text').value}, 'Saved. It sees edges from now on.'));
onSubmit('login', () => {
  token = byId('token').value.trim();
  byId('login').hidden = true;
  poll();
});
byId('delete').addEventListener('click', () => byId('name').reportValidity()
  && confirm(`Delete the rule ${byId('name').value}?`) && changeRule({method: 'DELETE'}, 'Deleted.'));
browseByKeyboard(byId('matches'));

fetch('health').then(response => response.json()).then(health => {
  byId('login').hidden = !health.token_required;
  return health.token_required ? byId('token').focus() : poll();
});
