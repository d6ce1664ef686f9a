// JSON in a string, as the functions of a query read and write it.
import { NotPredicted } from '../../reading/faults.ts';
import { BadSyntax, type JsonNode, SparkJsonParser } from '../../reading/json/json-syntax.ts';
import { printAsSpark } from '../../values/java-printing.ts';
import type { SqlSession } from '../expression.ts';
import { unsupported } from '../faults.ts';
import { DOUBLE } from '../types.ts';

/** The reader of files throws its own kind of refusal. */
export function refusingAsQuery<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof NotPredicted) unsupported(error.message);
    throw error;
  }
}

/** Whatever follows the first value is passed over. Undefined if the text is blank. */
export function firstValue(text: string): JsonNode | BadSyntax | undefined {
  const parser = new SparkJsonParser(text);
  const { isArray } = parser;
  try {
    const items = refusingAsQuery(() => [...parser.roots()]);
    return isArray ? { kind: 'array', items, text: '', keys: [], start: 0, end: text.length } : items[0];
  } catch (error) {
    if (error instanceof BadSyntax) return error;
    throw error;
  }
}

const hasNonFinite = ({ kind, text, items }: JsonNode): boolean =>
  (kind === 'fraction' && /[NI]/.test(text)) || items.some(hasNonFinite);

const STRINGS = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/gs;
const escapeControls = (text: string): string =>
  text.replace(/[^ -\uffff]/g, (control) => JSON.stringify(control).slice(1, -1));

/** As the functions that take no schema read it: a string may hold control characters, and NaN is no number. */
export function looseValue(text: string): JsonNode | undefined {
  let node = firstValue(text);
  if (node instanceof BadSyntax && /[^ -\uffff]/.test(text)) node = firstValue(text.replace(STRINGS, escapeControls));
  if (!node || node instanceof BadSyntax || hasNonFinite(node)) return undefined;
  // A number on its own must end at a blank.
  return /^(integer|fraction)$/.test(node.kind) && /[^ \t\r\n]/.test(text.charAt(node.end)) ? undefined : node;
}

export const wellFormed = (text: string): string =>
  text.isWellFormed() ? text : unsupported('half of a surrogate pair in JSON');

export const jsonString = (text: string): string =>
  JSON.stringify(wellFormed(text)).replace(/\\(?:u(.{4})|.)/g, (all, code?: string) =>
    code ? `\\u${code.toUpperCase()}` : all,
  );

const escapedString = (text: string): string =>
  jsonString(text).replace(/[\ud800-\udfff]/g, (half) => `\\u${half.charCodeAt(0).toString(16).toUpperCase()}`);

/** Spark writes a value out afresh, with each fraction as a double. */
export function rewritten({ kind, text, items, keys }: JsonNode, session: SqlSession): string {
  const inner = items.map((item) => rewritten(item, session));
  if (kind === 'array') return `[${inner}]`;
  if (kind === 'object') return `{${keys.map((key, at) => `${escapedString(key)}:${inner[at]}`)}}`;
  if (kind === 'string') return escapedString(text);
  if (kind !== 'fraction') return text === '-0' ? '0' : text;
  const printed = printAsSpark(Number(text), DOUBLE, session.zone);
  return Number.isFinite(Number(text)) ? printed : `"${printed}"`;
}
