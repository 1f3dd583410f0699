// Calls to the service, and what the browser keeps: the token, and drafts.
'use strict';

const TYPING_MILLIS = 200;

// Several services may share one origin, behind a proxy.
const storageKey = name => `chronomatch ${location.pathname} ${name}`;

// The token goes only into a header. It is kept for this tab, or for all if that was asked for.
const token = {
  get: () => sessionStorage.getItem(storageKey('token')) ?? localStorage.getItem(storageKey('token')),
  set: (value, isForAllTabs) => (isForAllTabs ? localStorage : sessionStorage).setItem(storageKey('token'), value),
  forget: () => [sessionStorage, localStorage].forEach(storage => storage.removeItem(storageKey('token'))),
};

// A refusal has a status. A proxy's has no JSON.
async function call(path, {headers, ...options} = {}) {
  const response = await fetch(path, {...options, headers: {...headers, ...token.get() && {Authorization: `Bearer ${token.get()}`}}})
    .catch(() => Promise.reject(new Error('the service does not answer')));
  const text = await response.text();
  if (response.ok) return text;
  const refusal = response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : {error: `a proxy has answered with status ${response.status}`};
  throw Object.assign(new Error(refusal.error), refusal, {status: response.status});
}

const getJson = async (path, options) => parseExactly(await call(path, options));
const getLines = async (path, query = {}) =>
  (await call(`${path}?${new URLSearchParams(query)}`)).split('\n').filter(Boolean).map(parseExactly);
const send = async (method, path, body, headers) => parseExactly(await call(path, {method, body, headers}) || 'null');
const pathOf = (...parts) => parts.map(encodeURIComponent).join('/');
const ifVersion = version => ({'If-Match': `"${version}"`});

// Gives {value} or {failure}, or neither while the first answer is awaited.
// It loads anew when the tick changes, one call at a time. An answer about another subject is dropped.
function useLoaded(load, subject, tick) {
  const [loaded, setLoaded] = useState({});
  const awaited = useRef(null);
  useEffect(() => {
    if (awaited.current === subject || (loaded.subject === subject && loaded.tick === tick)) return;
    awaited.current = subject;
    const last = loaded.subject === subject ? loaded.value : undefined;
    load().then(value => ({value}), failure => ({value: last, failure})).then(result => {
      if (awaited.current !== subject) return;
      awaited.current = null;
      setLoaded({...result, subject, tick});
    });
  });
  return loaded.subject === subject ? loaded : {};
}

// Follows a text once the typing has paused.
function useSettled(text) {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_MILLIS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

// What someone has typed and not saved, or null. It outlives a reload, and is the same in all tabs.
function useDraft(name) {
  const read = () => JSON.parse(localStorage.getItem(storageKey(`draft of ${name}`)));
  const [draft, setDraft] = useState(read);
  useWindowEvent('storage', () => setDraft(read()));
  return [draft, next => {
    setDraft(next);
    if (next === null) localStorage.removeItem(storageKey(`draft of ${name}`));
    else localStorage.setItem(storageKey(`draft of ${name}`), JSON.stringify(next));
  }];
}

const hasDraft = name => localStorage.getItem(storageKey(`draft of ${name}`)) !== null;

// Runs changes in the order in which they are asked for, and keeps how the last has ended: {isBusy}, {value} or {failure}.
function useChange(refresh) {
  const [outcome, setOutcome] = useState({});
  const turns = useRef(Promise.resolve());
  const run = change => turns.current = turns.current.then(async () => {
    setOutcome({isBusy: true});
    const result = await change().then(value => ({value}), failure => ({failure}));
    await refresh();
    setOutcome(result);
  });
  return {...outcome, run, clear: () => outcome.isBusy || setOutcome({})};
}

const Failure = ({failure}) => failure && h(failure.message.includes('\n') ? 'pre' : 'p', {class: 'warning failure', role: 'alert'}, sentence(failure.message));
const stamp = ({at, by}) => `${when(at).slice(0, 19)} by ${by}`;

// What a change has done, in words. The reply is about one rule, or about all that use a parameter.
function outcomeOf(reply) {
  const replayed = (reply.rules ?? [reply]).filter(rule => rule.replay && rule.replay.edges !== '0');
  const sum = field => replayed.reduce((total, rule) => total + Number(rule[field]), 0);
  return [replayed.length > 0 && `The replay has opened ${counted(sum('opened_alerts'), 'alert')} and ended ${grouped(sum('ended_alerts'))}.`,
    ...reply.warnings.map(sentence)].filter(Boolean).join(' ');
}

// What a rule's text gives a parameter unless it has been set, as it is written there.
const defaultIn = (text, name) => [...text.matchAll(/^\s*PARAM\s+\$?(\w+)\s*=\s*(.*)$/gim)].find(line => line[1] === name)?.[2];
