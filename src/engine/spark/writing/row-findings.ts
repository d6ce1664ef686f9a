// Rows of the source that share one problem, gathered batch by batch.
import type { WriteProblem } from '../../../api/checks/dry-run.ts';
import { plural } from '../../../api/text/counts.ts';
import { saveRowSet } from '../../store/row-sets.ts';
import type { Store } from '../../store/store.ts';

const EXAMPLES = 5;

type Example = NonNullable<WriteProblem['examples']>[number];

/** A problem before its rows are known. `describe` is given their count, as in "3 rows". */
export interface Finding extends Omit<WriteProblem, 'message'> {
  describe(rows: string): string;
  /** Among the faults of one row, Spark meets the lowest first. */
  rank: number;
}

export class RowFindings {
  private readonly store: Store;
  private readonly found = new Map<Finding, { marks: Uint8Array; examples: Example[] }>();

  constructor(store: Store) {
    this.store = store;
  }

  /** `row` counts from 0, and must not go down from one call to the next. */
  add(finding: Finding, row: number, example: () => Omit<Example, 'row'>): void {
    let entry = this.found.get(finding);
    if (!entry) {
      entry = { marks: new Uint8Array(this.store.meta.rowCount), examples: [] };
      this.found.set(finding, entry);
    }
    entry.marks[row] = 1;
    if (entry.examples.length < EXAMPLES) entry.examples.push({ row: row + 1, ...example() });
  }

  /** In the order in which Spark meets them, going through the source row by row. */
  problems(): WriteProblem[] {
    return [...this.found]
      .sort(([a, first], [b, second]) => first.examples[0].row - second.examples[0].row || a.rank - b.rank)
      .map(([{ describe, rank, ...problem }, { marks, examples }]) => {
        const rows = saveRowSet(this.store, marks);
        return { ...problem, message: describe(plural(rows.count, 'row')), rows, examples };
      });
  }
}
