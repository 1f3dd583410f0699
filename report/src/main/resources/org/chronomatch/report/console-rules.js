// The console's calls to the service, and its list and editor of rules.
'use strict';

// The token stays in this page's memory, and goes only into a header.
let token = '';
let rules = [];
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

async function showRules() {
  rules = JSON.parse(await call('rules'));
  const shown = JSON.stringify(rules.map(({name, text, reason}) => [name, text, reason]));
  if (shown === shownRules) return;
  shownRules = shown;
  const suspended = rules.filter(rule => rule.reason).length;
  byId('suspended').textContent = suspended;
  byId('suspended').classList.toggle('warning', suspended > 0);
  byId('running').textContent = `of ${counted(rules.length, 'rule')}`;
  offerRules(rules.map(rule => rule.name));
  byId('rules').replaceChildren(...rules.map(rule => element('li', '', button('', () => edit(rule),
    element('span', '', ...badges(rule).slice(0, 1), rule.name),
    element('span', rule.reason ? 'warning' : 'faint', rule.reason ? `suspended: ${rule.reason}` : 'active')))));
}

function edit(rule) {
  byId('name').value = rule.name;
  byId('text').value = rule.text;
  byId('text').focus();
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
byId('delete').addEventListener('click', () => byId('name').reportValidity()
  && confirm(`Delete the rule ${byId('name').value}?`) && changeRule({method: 'DELETE'}, 'Deleted.'));
