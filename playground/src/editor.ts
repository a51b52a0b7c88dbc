// CodeMirror, set up for templates: one editor for all the files, and a read-only one for the output.
import { css } from '@codemirror/lang-css';
import { html } from '@codemirror/lang-html';
import { json } from '@codemirror/lang-json';
import { syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, type Text } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import type { Problem } from './engine.js';

const bindingMatcher = new MatchDecorator({
  regexp: /\{\{\{?[^{}]*\}\}\}?/g,
  decoration: Decoration.mark({ class: 'binding' }),
});

const bindings = ViewPlugin.define(
  (view) => ({
    marks: bindingMatcher.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = bindingMatcher.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

const shared = [basicSetup, syntaxHighlighting(classHighlighter), EditorView.lineWrapping];
const labelled = (label: string) => EditorView.contentAttributes.of({ 'aria-label': label });

function languageOf(file: string) {
  if (file.endsWith('.css')) return css();
  return file.endsWith('.json') ? json() : [html({ selfClosingTags: true }), bindings];
}

/** A problem's column counts characters, and CodeMirror counts UTF-16 units. */
function rangeOf(text: Text, { line = 1, column = 1, excerpt = '' }: Problem): { from: number; to: number } {
  const row = text.line(Math.min(line, text.lines));
  const characters = [...row.text];
  const offset = (count: number) => row.from + characters.slice(0, count).join('').length;
  const width = /\^+$/.exec(excerpt)?.[0].length ?? 1;
  return { from: offset(column - 1), to: offset(column - 1 + width) };
}

/** Edits one file at a time, and keeps the cursor and the undo history of each. */
export class Editor {
  readonly #view: EditorView;
  readonly #states = new Map<string, EditorState>();
  readonly #onChange: (file: string, text: string) => void;

  constructor(parent: Element, onChange: (file: string, text: string) => void) {
    this.#view = new EditorView({ parent });
    this.#onChange = onChange;
  }

  open(file: string, doc: string): void {
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      this.#states.set(file, state);
      if (docChanged) this.#onChange(file, state.doc.toString());
    });
    const kept = this.#states.get(file);
    const extensions = [shared, languageOf(file), labelled(file), listener];
    this.#view.setState(kept?.doc.toString() === doc ? kept : EditorState.create({ doc, extensions }));
  }

  /** Underlines the problems of the open file. */
  mark(problems: Problem[]): void {
    const { state } = this.#view;
    const diagnostics = problems.map((problem) => {
      const message = `${problem.message}\nhelp: ${problem.help}`;
      return { ...rangeOf(state.doc, problem), severity: 'error' as const, message };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** Takes the focus, with the cursor at a problem if there is one. */
  focus(problem?: Problem): void {
    const view = this.#view;
    if (problem) view.dispatch({ selection: { anchor: rangeOf(view.state.doc, problem).from }, scrollIntoView: true });
    view.focus();
  }
}

/** Makes the output's viewer, and gives the function that sets its text. */
export function htmlViewer(parent: Element): (text: string) => void {
  const view = new EditorView({
    parent,
    extensions: [shared, html(), labelled('HTML'), EditorState.readOnly.of(true)],
  });
  return (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
}
