// Looking into JSON with no schema.
import { quoted } from '../../../../api/text/names.ts';
import type { JsonNode } from '../../reading/json/json-syntax.ts';
import { exactly, mismatch } from '../coercion.ts';
import { type Expression, type SqlSession, strict, withNulls } from '../expression.ts';
import { unsupported } from '../faults.ts';
import { looseValue, rewritten, wellFormed } from '../text/json-text.ts';
import { arrayOf, INT, type SqlType, STRING } from '../types.ts';
import type { Datum } from '../values.ts';
import { type Call, generator, type RowGenerator, type SparkFunction, scalar } from './define.ts';
import { fromJson, toJson } from './json-conversions.ts';
import { remembering } from './remembering.ts';

const EVERY = -1;
const STEP = /\.([^.[]+)|\['([^'?]+)'\]|\[(\d+|\*)\]/gy;

/** A key, an index, or every index. */
type Step = string | number;

/** Null if it is no path. */
function stepsOf(path: string): Step[] | null {
  const found = [...path.slice(1).matchAll(STEP)];
  const steps = found.map<Step>(
    ([, dotted, bracketed, index]) => dotted ?? bracketed ?? (index === '*' ? EVERY : Number(index)),
  );
  const isOdd =
    /(?:^|[$.[\]'])\s|[\d*]\s+\]|\.\*|'\*'|\[\d{10}/.test(path) || steps.indexOf(EVERY) !== steps.lastIndexOf(EVERY);
  if (isOdd) unsupported(`the JSON path ${quoted(path)}`);
  return path === `$${found.map(([all]) => all).join('')}` ? steps : null;
}

const textOf = (node: JsonNode, session: SqlSession): string =>
  node.kind === 'string' ? wellFormed(node.text) : rewritten(node, session);

/** Of keys with one name, the first that leads to something counts. A key whose value is null leads nowhere. */
function follow(node: JsonNode, steps: Step[], at: number, session: SqlSession): string | undefined {
  const step = steps[at];
  if (step === undefined) return steps.includes(EVERY) ? rewritten(node, session) : textOf(node, session);
  const onward = (item: JsonNode): string | undefined => follow(item, steps, at + 1, session);
  if (typeof step === 'string')
    return node.keys.reduce<string | undefined>(
      (found, key, index) =>
        found ?? (key === step && node.items[index].kind !== 'null' ? onward(node.items[index]) : undefined),
      undefined,
    );
  if (node.kind !== 'array') return undefined;
  if (step !== EVERY) return node.items[step] && onward(node.items[step]);
  const found = node.items.flatMap((item) => onward(item) ?? []);
  // A single result has no brackets, unless an index comes just before the star.
  return found.length > (typeof steps[at - 1] === 'number' ? 0 : 1) ? `[${found}]` : found[0];
}

function getJsonObject(call: Call): Expression {
  const parse = remembering(stepsOf);
  return strict(
    call,
    STRING,
    call.args.map((arg) => exactly(call, arg, STRING)),
    (text: string, path: string) => {
      const steps = parse(path);
      const node = steps && looseValue(text);
      return (node && follow(node, steps, 0, call.session)) ?? null;
    },
  );
}

const ofRoot =
  (kind: JsonNode['kind'], type: SqlType, read: (node: JsonNode) => Datum) =>
  (call: Call): Expression =>
    strict(call, type, [exactly(call, call.args[0], STRING)], (text: string) => {
      const node = looseValue(text);
      return node?.kind === kind ? read(node) : null;
    });

function jsonTuple(call: Call): RowGenerator {
  if (call.args.some(({ type }) => type.kind !== 'string')) mismatch('json_tuple takes only strings.');
  const columns = call.args.slice(1).map((_, index) => ({ name: `c${index}`, type: STRING }));
  const type = arrayOf({ kind: 'struct', fields: columns });
  const rows = withNulls(call, type, call.args, (text: string | null, ...names: (string | null)[]) => {
    const { keys = [], items = [] } = looseValue(text ?? '') ?? {};
    const found = names.map((name) => items.findLast(({ kind }, index) => keys[index] === name && kind !== 'null'));
    return [found.map((node) => (node ? textOf(node, call.session) : null))];
  });
  return { columns, rows };
}

export const JSON_FUNCTIONS: SparkFunction[] = [
  scalar('get_json_object(json, path)', 'What is at a path such as `$.a[0].b`, as a string.', getJsonObject),
  scalar(
    'json_array_length(json)',
    'The number of elements, or null if it is no array.',
    ofRoot('array', INT, ({ items }) => items.length),
  ),
  scalar(
    'json_object_keys(json)',
    'The keys, or null if it is no object.',
    ofRoot('object', arrayOf(STRING), ({ keys }) => keys.map(wellFormed)),
  ),
  generator('json_tuple(json, key, ...)', "One row, with each key's value as a string.", jsonTuple),
  scalar('from_json(json, schema[, options])', 'The struct, array or map that it is under a schema.', fromJson),
  scalar('to_json(expr[, options])', 'A struct, array or map as JSON.', toJson),
];
