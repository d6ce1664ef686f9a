import { CAST_METHODS, CAST_OUTCOMES } from '../../api/checks/cast.ts';
import { describeBin } from '../../api/histogram.ts';
import { MISSING_KINDS, type MissingKind } from '../../api/missing.ts';
import type { Filter } from '../../api/rows.ts';
import { quoted } from '../../api/text/names.ts';

export const OPERATOR_NAMES = {
  '=': '=',
  '!=': '≠',
  '<': '<',
  '<=': '≤',
  '>': '>',
  '>=': '≥',
  between: 'between',
  contains: 'contains',
  startsWith: 'starts with',
  endsWith: 'ends with',
};

const KIND_TESTS: Partial<Record<MissingKind, string>> = {
  null: 'has no value',
  marker: 'is a marker',
  castFailed: 'fails its type',
};

const KEY_PARTS = {
  repeated: 'repeats',
  firstOfRepeated: 'repeats: one row for each key',
  first: 'one row for each value',
  hasNull: 'has a null',
};

/** What a filter is about, and what it asks of it. */
export function describeFilter(filter: Filter): [subject: string, test: string] {
  switch (filter.op) {
    case 'malformed':
      return ['Malformed', 'rows'];
    case 'where':
      return ['Where', filter.condition];
    case 'rowSet':
      return [filter.label, ''];
    case 'key':
      return [filter.key.join(', '), KEY_PARTS[filter.part]];
    case 'cast':
      return [
        filter.cast.column,
        `to ${filter.cast.to} (${CAST_METHODS[filter.method]}): ${CAST_OUTCOMES[filter.outcome].toLowerCase()}`,
      ];
    case 'hasWord':
      return [filter.column, `has the word ${filter.value}`];
    case 'isNull':
      return [filter.column, 'is null'];
    case 'notNull':
      return [filter.column, 'is not null'];
    case 'missing':
      return [filter.column, KIND_TESTS[filter.kind] ?? `is ${MISSING_KINDS[filter.kind].label}`];
    case 'between':
      return [filter.column, describeBin({ toExclusive: false, ...filter })];
    case 'length':
      return [
        filter.column,
        `has length ${describeBin({ from: String(filter.from), to: String(filter.to), toExclusive: false })}`,
      ];
    default:
      return [
        filter.column,
        `${OPERATOR_NAMES[filter.op]} ${/^\S(.*\S)?$/.test(filter.value) ? filter.value : quoted(filter.value)}`,
      ];
  }
}
