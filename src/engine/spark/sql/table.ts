// A dataset as the rows of a query. It is read in place, a segment at a time, and only the columns that are used.
import type { Column } from '../../../api/column.ts';
import { pickRows } from '../../formats/batches/segments.ts';
import { parseType } from '../../schema/forms/ddl.ts';
import { Lens } from '../../schema/lens.ts';
import { type Segment, textReader } from '../../schema/text-values.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { sessionZone } from '../session-lens.ts';
import { Batch, flat, sequence, type Vector } from './batch.ts';
import { cellReader } from './cells.ts';
import type { SqlSession } from './expression.ts';
import type { Relation } from './relations/relation.ts';
import { type Attribute, BIGINT, isNested, type SqlType } from './types.ts';
import type { Datum } from './values.ts';

export interface TableRows extends Relation {
  /** The dataset's columns among these. */
  columnsRead(attributes: Iterable<Attribute>): Column[];
}

function segmentReader(
  view: TypedView,
  column: Column,
  type: SqlType,
  session: SqlSession,
): (segment: Segment) => Vector {
  const zone = sessionZone(view, column, session.zone);
  const read = cellReader(type, zone);
  // A nested value is typed as it is parsed, so its text need not be rewritten first.
  const lens = new Lens(isNested(type) ? { ...column, type: 'string' } : column, zone);
  return ({ texts, codes }) => {
    const { nulls, numbers, wide } = lens.read(texts);
    const values = new Array<Datum>(texts.count);
    // With a null in it first, the array holds small whole numbers as they are.
    values[0] = null;
    if (lens.isText) {
      const textAt = textReader(texts);
      for (let code = 1; code < values.length; code++) values[code] = nulls[code] ? null : read(textAt(code));
    } else {
      for (let code = 1; code < values.length; code++) values[code] = nulls[code] ? null : numbers[code];
      for (let code = 1; code < wide.length; code++) values[code] = wide[code] ?? values[code];
    }
    return { values, codes };
  };
}

/** `table` is its place among the query's tables. */
export function tableRows(view: TypedView, session: SqlSession, table = 0): TableRows {
  const rowIndex: Attribute = { type: BIGINT, isStored: true };
  const sources = new Map<Attribute, Column>(
    view.columns.map((column) => [
      { type: parseType(column.type), origin: { table, rowIndex }, isStored: true },
      column,
    ]),
  );
  const readers = new Map<Attribute, (segment: Segment) => Vector>();

  function load(index: number, attribute: Attribute, rows?: Uint32Array): Vector {
    const column = sources.get(attribute) as Column;
    const read = readers.get(attribute) ?? segmentReader(view, column, attribute.type, session);
    readers.set(attribute, read);
    const segment = view.store.segment(column.source, index);
    return read(rows ? pickRows(segment, rows) : segment);
  }

  return {
    columns: [...sources].map(([attribute, { name }]) => ({ name, attribute })),
    owns: (attribute) => attribute === rowIndex || sources.has(attribute),
    columnsRead: (attributes) => [...new Set(attributes)].flatMap((attribute) => sources.get(attribute) ?? []),
    *batches() {
      let next = 0;
      for (const [index, size] of view.store.meta.segmentRows.entries()) {
        const first = next;
        const indexes = (rows = sequence(size)): Vector => flat(Array.from(rows, (row) => first + row));
        yield new Batch(
          size,
          (attribute, rows) => (attribute === rowIndex ? indexes(rows) : load(index, attribute, rows)),
          [],
        );
        next += size;
        view.advance(size / view.rowCount);
      }
    },
  };
}
