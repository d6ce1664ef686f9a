// Derived columns: each is worked out once for every row, and kept beside the store as a column like any other.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { DerivedPreview } from '../../api/checks/derive.ts';
import { MAX_COLUMNS } from '../../api/choices.ts';
import { type Column, isNestedType } from '../../api/column.ts';
import type { Derived } from '../../api/derived.ts';
import { AssayError } from '../../api/errors.ts';
import { formatCount } from '../../api/text/counts.ts';
import { quoted } from '../../api/text/names.ts';
import { buildAtomically } from '../disk/files.ts';
import { NO_CELL, type RowBatch } from '../formats/reader.ts';
import { textValuesOf } from '../schema/text-values.ts';
import { script, withColumn } from '../spark/code.ts';
import { castableType } from '../spark/questions.ts';
import { cached, clockKey, keyOf } from '../store/cached.ts';
import { derivedFile, derivedSource } from '../store/layout.ts';
import { writeMadeStore } from '../store/made-store.ts';
import { readValues } from '../store/page.ts';
import { firstMarked, saveRowSet } from '../store/row-sets.ts';
import { TypedView } from '../store/typed-view.ts';
import { planConcat } from './concat.ts';
import type { Derivation, Texts } from './derivation.ts';
import { planConstant, planFinite } from './simple.ts';
import { planSparkExpression } from './spark-expression.ts';
import { planSqliteExpression } from './sqlite-expression.ts';
import { spellingAs } from './values.ts';
import { planWhen } from './when.ts';

const FIRST_EXAMPLES = 5;
const EXAMPLES_PER_TALLY = 2;

function plan(view: TypedView, derived: Derived): Derivation {
  switch (derived.op) {
    case 'concat':
    case 'concat_ws':
      return planConcat(view, derived);
    case 'when':
      return planWhen(view, derived);
    case 'finite':
      return planFinite(view, derived);
    case 'constant':
      return planConstant(view, derived);
    case 'sql':
      return derived.dialect === 'spark' ? planSparkExpression(view, derived) : planSqliteExpression(view, derived);
  }
}

const placeOf = (columns: Column[], name: string): number =>
  columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase());

async function* batchesOf(derivation: Derivation): AsyncGenerator<RowBatch> {
  let line = 0;
  for await (const [texts] of derivation.segments()) {
    const { bytes, offsets } = textValuesOf(texts.map((text) => text ?? ''));
    const bounds = new Int32Array(2 * texts.length);
    for (let row = 0; row < texts.length; row++) {
      bounds[2 * row] = texts[row] === null ? NO_CELL : offsets[row + 1];
      bounds[2 * row + 1] = offsets[row + 2];
    }
    const lines = new Float64Array(texts.length).map(() => ++line);
    yield { rowCount: texts.length, bytes, bounds: [bounds], lines, malformed: [] };
  }
}

/** The view with only the columns that are used, so that an edit to any other leaves the result in the cache. */
function onInputs(view: TypedView, derived: Derived): TypedView {
  // This plan is never run, so it gets a separate view, whose scans are not counted as progress.
  const { inputs } = plan(new TypedView(view.store, view.columns, view.spark), derived);
  const used = view.columns.filter(({ name }) => inputs.some((input) => input.name === name));
  // SQL needs a table with a column, even for an expression that uses none.
  return view.alongside(used.length > 0 ? used : view.columns.slice(0, 1));
}

async function deriveColumn(view: TypedView, derived: Derived): Promise<Column> {
  const { store } = view;
  const { name } = derived;
  const source = derivedSource(keyOf(view, derived, ...clockKey(derived)));
  const path = join(store.folder, derivedFile(source));
  if (!existsSync(path)) {
    const derivation = plan(view, derived);
    const table = { names: [name], finish: () => ({ types: [derivation.finish().type] }) };
    await buildAtomically(path, (temporary) => writeMadeStore(temporary, table, batchesOf(derivation)));
  }
  const [type] = store.derived(source).meta.types as string[];
  return { name, baseName: name, type, nullable: true, source, isDerived: true, nullMarkers: [] };
}

/** Adds the derived columns. One that cannot be made, as when its input is gone, is left out with the reason. */
export async function applyDerived(
  view: TypedView,
  all: Derived[],
): Promise<{ columns: Column[]; problems: (string | null)[] }> {
  let { columns } = view;
  const problems: (string | null)[] = [];
  for (const derived of all) {
    try {
      const place = placeOf(columns, derived.name);
      if (place < 0 && columns.length >= MAX_COLUMNS)
        throw new AssayError(`A table has ${formatCount(MAX_COLUMNS)} columns at most.`);
      const column = await deriveColumn(onInputs(view.alongside(columns), derived), derived);
      columns = place < 0 ? [...columns, column] : columns.with(place, column);
      problems.push(null);
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      problems.push(`The derived column ${quoted(derived.name)} could not be made. ${error.message}`);
    }
  }
  return { columns, problems };
}

const preview = cached('derived', async (view, derived: Derived, ..._clock: number[]): Promise<DerivedPreview> => {
  const { inputs, outputs, tallies, segments, finish } = plan(view, derived);
  const shown = new Map<number, Texts>();
  const wanted = tallies.map(() => EXAMPLES_PER_TALLY);
  let firstRow = 0;
  for await (const made of segments()) {
    const size = made[0].length;
    const places = firstRow === 0 ? made[0].slice(0, FIRST_EXAMPLES).map((_, index) => index + 1) : [];
    for (const [index, { marks }] of tallies.entries()) {
      const found = firstMarked(marks.subarray(firstRow, firstRow + size), wanted[index]);
      wanted[index] -= found.length;
      places.push(...found);
    }
    for (const place of places)
      shown.set(
        firstRow + place,
        made.map((texts) => texts[place - 1]),
      );
    firstRow += size;
  }
  const { type, expression, warnings } = finish();
  const rows = [...shown.keys()].sort((a, b) => a - b);
  const values = readValues(view.store, inputs, rows);
  const spell = (text: string | null): string | null =>
    text === null || isNestedType(type) ? text : (spellingAs(text, castableType(type)) ?? text);
  return {
    name: derived.name,
    op: derived.op,
    type,
    replaces: placeOf(view.columns, derived.name) >= 0,
    code: script(withColumn(derived.name, expression)),
    warnings,
    counts: tallies.map(({ label, marks, isFault = false }) => ({
      label,
      isFault,
      rows: saveRowSet(view.store, marks),
    })),
    inputs: inputs.map(({ name }) => name),
    outputs,
    examples: rows.map((row, index) => ({ row, inputs: values[index], outputs: (shown.get(row) as Texts).map(spell) })),
  };
});

/** `view` has the columns as they are read, and `earlier` are derived first. */
export async function previewDerived(view: TypedView, earlier: Derived[], derived: Derived): Promise<DerivedPreview> {
  const { columns } = await applyDerived(view, earlier);
  return preview(view.alongside(columns), derived, ...clockKey(derived));
}
