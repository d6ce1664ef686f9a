import { acceptCompletion, autocompletion, closeBrackets, closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Compartment, type Extension, Transaction } from '@codemirror/state';
import { EditorView, keymap, placeholder, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import type { SqlFault } from '../../api/sql-faults.ts';
import { styleNonce } from '../host/current-host.ts';
import { faultMarks, markFaults } from './fault-marks.ts';

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName, tags.null, tags.bool], color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  // A quoted name is no string.
  { tag: tags.special(tags.string), color: 'var(--text)' },
  { tag: tags.number, color: 'var(--warning)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

/** The editor's first text is not the user's, so it still follows a change of dialect. */
const isTyped = ({ transactions }: ViewUpdate): boolean =>
  transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote));

interface Props {
  text: string;
  language: Extension;
  faults: SqlFault[];
  onChange(text: string): void;
  onRun(): void;
}

export function SqlEditor({ text, language, faults, onChange, onRun }: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<{ view: EditorView; slot: Compartment }>(undefined);
  const changed = useEffectEvent(onChange);
  const run = useEffectEvent(() => {
    onRun();
    return true;
  });

  useEffect(() => {
    const slot = new Compartment();
    const view = new EditorView({
      parent: parent.current as HTMLElement,
      extensions: [
        EditorView.cspNonce.of(styleNonce),
        EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
        EditorView.lineWrapping,
        EditorView.updateListener.of((update) => isTyped(update) && changed(update.state.doc.toString())),
        keymap.of([
          { key: 'Mod-Enter', run },
          { key: 'Tab', run: acceptCompletion },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        history(),
        closeBrackets(),
        autocompletion({ icons: false }),
        syntaxHighlighting(COLOURS),
        placeholder('SELECT …'),
        faultMarks,
        slot.of([]),
      ],
    });
    editor.current = { view, slot };
    return () => view.destroy();
  }, []);

  useEffect(() => {
    editor.current?.view.dispatch({ effects: editor.current.slot.reconfigure(language) });
  }, [language]);

  useEffect(() => {
    const view = editor.current?.view;
    if (view && view.state.doc.toString() !== text)
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        annotations: Transaction.remote.of(true),
      });
  }, [text]);

  // Each run gives a new list, and then the completions would only cover its answer.
  useEffect(() => {
    const view = editor.current?.view;
    view?.dispatch({ effects: markFaults.of(faults) });
    if (view && !view.hasFocus) closeCompletion(view);
  }, [faults]);

  return <div ref={parent} className="sql-editor" />;
}
