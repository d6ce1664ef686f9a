// The grid looks for text in the file's own spelling, which Spark does not keep. This counts where that matters.
import type { Column } from '../../../api/column.ts';
import { plural } from '../../../api/text/counts.ts';
import { castToString } from '../../derive/values.ts';
import type { TypedView } from '../../store/typed-view.ts';

/** `inGrid` marks the rows that the grid finds. `matches` is given what Spark sees, in lower case. */
export function textMatchGaps(
  view: TypedView,
  what: string,
  inGrid: Uint8Array,
  columns: Column[],
  matches: (text: string) => boolean,
): string[] {
  const inSpark = new Uint8Array(view.rowCount);
  view.expectScans(columns.length);
  for (const column of columns) {
    let row = 0;
    for (const texts of castToString(view, column))
      for (const text of texts) inSpark[row++] ||= Number(text !== null && matches(text.toLowerCase()));
  }
  const differing = inGrid.reduce((sum, mark, row) => sum + (mark ^ inSpark[row]), 0);
  return differing === 0
    ? []
    : [
        `${what} differs on ${plural(differing, 'row')}: the grid reads the file's text, and Spark only the typed values.`,
      ];
}
