// The text of a rule in CodeMirror, with line numbers, colours, and a mark at its fault.
'use strict';

const KEYWORD = /^(MATCH|SEQUENCE|DIFFERENT|EDGES?|FROM|TO|PARAM|LET|WHERE|AND|OR|NOT|IN|EXISTS|COUNT|VALUE|BEFORE|AFTER|TIMES|WITHIN|GROUP|BY|HAVING|DISTINCT|RETURN|AS)$/;

CodeMirror.defineMode('rule', () => ({
  token(line) {
    if (line.match(/^\/\/.*/)) return 'comment';
    if (line.match(/^'([^'\\]|\\.)*'|^"([^"\\]|\\.)*"/)) return 'string';
    if (line.match(/^\$\w+/)) return 'variable';
    return KEYWORD.test(line.match(/^\w+|^./)[0]) ? 'keyword' : null;
  },
}));

// A fault is {line, column}, each from 1. Tab is left to move the focus.
function CodeEditor({text, onEdit, fault}) {
  const holder = useRef();
  const editor = useRef();
  const listener = useRef();
  listener.current = onEdit;
  useLayoutEffect(() => {
    editor.current = CodeMirror(holder.current, {mode: 'rule', theme: 'rule', lineNumbers: true, lineWrapping: true,
      screenReaderLabel: 'Rule', extraKeys: {Tab: false, 'Shift-Tab': false}});
    editor.current.on('change', (own, change) => change.origin === 'setValue' || listener.current(own.getValue()));
  }, []);
  useLayoutEffect(() => {
    if (editor.current.getValue() === text) return;
    editor.current.setValue(text);
    editor.current.clearHistory();
  }, [text]);
  useLayoutEffect(() => {
    if (!fault?.column) return undefined;
    const start = {line: fault.line - 1, ch: fault.column - 1};
    const length = editor.current.getLine(start.line)?.slice(start.ch).match(/^\w+/)?.[0].length ?? 1;
    const mark = editor.current.markText(start, {line: start.line, ch: start.ch + length}, {className: 'fault'});
    editor.current.focus();
    editor.current.setCursor(start);
    editor.current.scrollIntoView(start, 60);
    return () => mark.clear();
  }, [fault]);
  return h('div', {id: 'editor', ref: holder});
}
