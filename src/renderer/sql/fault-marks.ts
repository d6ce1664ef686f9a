// Underlines the places in a query where it fails, until the text is edited.
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { SqlFault } from '../../api/sql-faults.ts';

export const markFaults = StateEffect.define<SqlFault[]>();

function marksOf(faults: SqlFault[], text: string): DecorationSet {
  const ranges = faults.flatMap(({ sql, place, error }) => {
    if (!place || sql !== text || text.trim() === '') return [];
    // A query that stops short fails at its very end, where there is nothing to underline.
    const end = Math.min(place.end, text.trimEnd().length);
    const attributes = { title: error ?? 'Not supported' };
    return Decoration.mark({ class: 'sql-fault', attributes }).range(
      Math.max(0, Math.min(place.start, end - 1)),
      Math.max(1, end),
    );
  });
  return Decoration.set(ranges, true);
}

export const faultMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    for (const effect of effects) if (effect.is(markFaults)) return marksOf(effect.value, newDoc.toString());
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});
