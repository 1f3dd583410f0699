// The parameters, watch lists and tables that rules read.
'use strict';

const quotedCell = cell => /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

// Each kind is edited as text: a value as in --param, a list with one item a line, and a table as CSV.
const KINDS = {
  value: {hint: 'a number, a span such as 2h, or text', toText: json => json.startsWith('"') ? JSON.parse(json) : json.trim(),
    toBody: text => JSON.stringify(text.trim())},
  list: {hint: 'one item a line', toText: json => JSON.parse(json).join('\n'),
    toBody: text => JSON.stringify(text.split('\n').filter(line => line.trim()))},
  table: {hint: 'CSV with a header: key, value, and perhaps a time', toBody: text => text, headers: {'Content-Type': 'text/csv'},
    toText: json => {
      const rows = JSON.parse(json);
      return [['key', 'value', 'from'].slice(0, rows[0]?.length ?? 2), ...rows].map(row => row.map(quotedCell).join(',')).join('\n');
    }},
};

function ParameterEditor({name, setting, service}) {
  const change = useChange(service.refresh);
  const [draft, setDraft] = useDraft(`parameter ${name}`);
  const {value: saved} = useLoaded(async () => setting ? KINDS[setting.kind].toText(await call(pathOf('params', name))) : '', name, JSON.stringify(setting));
  if (saved === undefined) return null;
  const defaults = service.rules.map(rule => [rule.name, defaultIn(rule.text, name)]).filter(([, written]) => written !== undefined);
  const usualKind = defaults.some(([, written]) => written.startsWith('[')) ? 'list' : 'value';
  const present = draft ?? {name, kind: setting?.kind ?? usualKind, text: saved, base: saved};
  const edit = field => input => {
    setDraft({...present, [field]: input.target.value});
    change.clear();
  };
  const apply = (method, body) => change.run(async () => {
    const reply = await send(method, pathOf('params', present.name), body, KINDS[present.kind].headers);
    setDraft(null);
    if (!name) go({view: 'parameters', parameter: reply.name});
    return `Saved. ${outcomeOf(reply)}`;
  });
  const save = () => (present.base === saved || confirm('Someone has changed this since you began. Replace their value?'))
    && apply('PUT', KINDS[present.kind].toBody(present.text));
  return h(Fragment, null,
    element('h2#match-title', name ? `$${name}` : 'A new parameter'),
    name ? element('p.faint', !setting ? 'Each rule uses its own default.' : setting.at ? `Put ${stamp(setting)}.` : 'As the service was started.')
      : element('label', 'Name', h('input', {id: 'name', value: present.name, onInput: edit('name')})),
    element('label', 'Kind ', h('select', {id: 'kind', value: present.kind, onInput: edit('kind')}, Object.keys(KINDS).map(kind => h('option', {value: kind}, kind)))),
    element('label', `Value (${KINDS[present.kind].hint})`, h('textarea', {id: 'value', rows: present.kind === 'value' ? 1 : 14, value: present.text, onInput: edit('text')})),
    service.user.role === 'admin' && element('div.actions',
      button('Save and replay', save, {id: 'save', class: 'primary', disabled: change.isBusy || !draft || !present.name}),
      draft && button('Discard the draft', () => setDraft(null)),
      setting?.at && button('Go back to its default', () => confirm(`Forget this value of $${name}?`) && apply('DELETE'))),
    h('div', {id: 'outcome', role: 'status'}, change.value, h(Failure, change)),
    defaults.length > 0 && [element('h3', 'The defaults that a value here replaces'),
      element('ol#defaults.entries', defaults.map(([rule, written]) => element('li', link({view: 'rules', rule}, rule), `: ${written}`)))]);
}

function Parameters({address, service}) {
  const {value: settings, failure} = useLoaded(() => getJson('params'), 'all', service.status.last_change);
  if (!settings) return h(Failure, {failure});
  const usersOf = name => service.rules.filter(rule => rule.text.match(/\$\w+/g)?.includes(`$${name}`)).map(rule => rule.name);
  const names = new Set([...settings.map(({name}) => name), ...service.rules.flatMap(rule => rule.text.match(/(?<=\$)[A-Za-z_]\w*/g) ?? [])]);
  const settingOf = name => settings.find(setting => setting.name === name);
  const rows = [{key: '', address: {view: 'parameters'}, title: '+ A new parameter'}, ...[...names].sort().map(name =>
    ({key: name, address: {view: 'parameters', parameter: name}, badges: badge(settingOf(name)?.kind ?? 'default', ''), title: `$${name}`, time: usersOf(name).join(', ')}))];
  const name = address.parameter ?? '';
  return element('div.browser',
    element('section', element('h2', 'Parameters'), h(Choices, {parts: [['', rows]], chosen: name, label: 'Parameters'})),
    element('section#detail', h(ParameterEditor, {key: name, name, setting: settingOf(name), service})));
}
