// The frame of the console: who is using it, how the service is doing, and which view the address names.
'use strict';

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 5000;
const VIEWS = {'': ['Cases', Queue], rules: ['Rules', Rules], parameters: ['Parameters', Parameters], journals: ['Journals', Journals]};

// Asks every second for the status and the rules. Its tick changes whenever anything else may have, so views load only then.
function useService() {
  const [state, setState] = useState({});
  const asked = useRef({polls: 0, answered: 0, failures: 0}).current;
  const refresh = async () => {
    const poll = ++asked.polls;
    const signal = AbortSignal.timeout(PATIENCE_MILLIS);
    const update = await Promise.all(['status', 'rules'].map(path => getJson(path, {signal}))).then(
      ([status, rules]) => old => {
        const at = Date.now();
        const rate = old.status ? Math.max(0, Math.round(1000 * (status.edges - old.status.edges) / Math.max(POLL_MILLIS, at - old.at))) : 0;
        return {status, rules, at, rate, tick: [status.edges, status.last_seq, status.last_change, status.webhook_refused_events, asked.failures].join(' ')};
      },
      failure => {
        asked.failures++;
        return old => ({...old, failure});
      });
    if (poll > asked.answered) setState(update);
    asked.answered = Math.max(poll, asked.answered);
  };
  useEffect(() => {
    let isShown = true;
    const poll = () => isShown && refresh().then(() => setTimeout(poll, POLL_MILLIS));
    poll();
    return () => isShown = false;
  }, []);
  return {...state, refresh};
}

function roughly(seconds) {
  const [size, unit] = [[86400, 'days'], [3600, 'hours'], [60, 'minutes']].find(([size]) => seconds >= 2 * size) ?? [1, 's'];
  return `${grouped(Math.round(seconds / size))} ${unit}`;
}

function Figures({service: {status, rules, rate}}) {
  const isDated = status.clock !== null && !Number.isNaN(epochMillis(status.clock));
  const aside = Number(status.late_edges) + Number(status.ahead_edges) + Number(status.rewound_edges);
  const troubled = rules.filter(rule => troublesOf(rule).length).length;
  return element('p#figures.figures.faint',
    element('span', `${counted(status.edges, 'edge')}, ${grouped(rate)} a second`),
    element('span', status.clock === null ? 'No edge has come yet' : `Clock at ${when(status.clock)}`, isDated && `, ${roughly(Number(status.lag_seconds))} behind`),
    status.waiting !== '0' && element('span', `${grouped(status.waiting)} waiting for the clock`),
    aside > 0 && element('span.warning', link({view: 'journals', journal: 'late'}, `${counted(aside, 'edge')} set aside`)),
    troubled > 0 && element('span.warning', link({view: 'rules'}, `${counted(troubled, 'rule')} to check`)));
}

function problemsOf({status, failure, at}) {
  if (!failure) return Object.values(status?.problems ?? {}).map(sentence);
  return [sentence(failure.message) + (at ? ` What you see is from ${new Date(at).toLocaleTimeString()}.` : '')];
}

function Workplace({user, onLeave}) {
  const address = useAddress();
  const service = {...useService(), user};
  const view = Object.hasOwn(VIEWS, address.view) ? address.view : '';
  useEffect(() => void (service.failure?.status === 401 && onLeave(service.failure)));
  useEffect(() => void (document.title = `${address.case ? `Case ${address.case}` : address.rule ?? VIEWS[view][0]} – Chronomatch`));
  return h(Fragment, null,
    element('header',
      element('div.top', element('h1', 'Chronomatch'),
        h('nav', {'aria-label': 'Views'}, Object.entries(VIEWS).map(([name, [title]]) =>
          h('a', {href: hrefOf({view: name}), 'aria-current': name === view ? 'page' : undefined}, title))),
        token.get() && element('span#user.faint', `${user.name} (${user.role}) `, button('Sign out', () => onLeave()))),
      service.status && h(Figures, {service}),
      h('div', {role: 'alert'}, h(Cautions, {cautions: problemsOf(service)}))),
    service.status && element('main', h(VIEWS[view][1], {address, service})));
}

function Login({failure, onToken}) {
  const onSubmit = submission => {
    submission.preventDefault();
    onToken(submission.target.token.value.trim(), submission.target.remember.checked);
  };
  return element('section.login', h('form', {id: 'login', onSubmit},
    element('h1', 'Chronomatch'),
    element('label', 'Your token', h('input', {name: 'token', type: 'password', autocomplete: 'current-password', required: true, autofocus: true})),
    element('label', h('input', {name: 'remember', type: 'checkbox'}), ' Keep it in this browser, for other tabs and days'),
    h(Failure, {failure}),
    h('button', {class: 'primary'}, 'Sign in')));
}

// The session is {user}, or {needsToken} with perhaps a {failure}.
function Console() {
  const [session, setSession] = useState({});
  const leave = failure => {
    token.forget();
    setSession({needsToken: true, failure});
  };
  const enter = async () => {
    try {
      const signal = AbortSignal.timeout(PATIENCE_MILLIS);
      // A service that is failing answers with 503, and still says whether it has tokens.
      const health = await getJson('health', {signal}).catch(failure => 'token_required' in failure ? failure : Promise.reject(failure));
      if (health.token_required && !token.get()) return leave();
      const user = await getJson('me', {signal});
      return user.role === 'feed' ? leave(new Error('this token may only feed edges')) : setSession({user});
    } catch (failure) {
      if (failure.status === 401) return leave(new Error('the service does not know this token'));
      setSession({failure});
      return setTimeout(enter, POLL_MILLIS);
    }
  };
  const onToken = (value, isForAllTabs) => {
    if (/[^ -~]/.test(value)) return leave(new Error('a token has only the letters, digits and signs of ASCII; copy it again'));
    token.set(value, isForAllTabs);
    return enter();
  };
  useEffect(() => void enter(), []);
  return session.user ? h(Workplace, {user: session.user, onLeave: leave})
    : session.needsToken ? h(Login, {failure: session.failure, onToken}) : h(Failure, session);
}

show(Console);
