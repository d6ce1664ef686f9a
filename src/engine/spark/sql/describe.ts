// A fault in words, and the form of the expression that would give null instead.
import type { SparkVersion } from '../values/conversion.ts';
import type { Fault } from './faults.ts';
import { functionNamed } from './functions/index.ts';
import type { Span } from './syntax/tree.ts';
import { typeName } from './types.ts';

const SHOWN_CHARACTERS = 80;

const OPERATOR_NAMES: Record<string, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'mod',
};

function placeIn(text: string, { start, end }: Span): string {
  const lines = text.slice(0, start).split('\n');
  const written = text.slice(start, end).replace(/\s+/g, ' ');
  const shown = written.length > SHOWN_CHARACTERS ? `${written.slice(0, SHOWN_CHARACTERS)}…` : written;
  return ` At line ${lines.length}, column ${(lines.at(-1) as string).length + 1}${shown ? `: ${shown}` : '.'}`;
}

export function describeFault({ error, detail, site }: Fault, text: string): string {
  const cause = error === null ? `Assay does not support ${detail}.` : `[${error}] ${detail}`.trimEnd();
  return site ? cause + placeIn(text, site) : cause;
}

/** Text to put in place of the fault's site. Undefined where this version of Spark has no such form. */
export function tryForm({ error, site }: Fault, text: string, version: SparkVersion): string | undefined {
  const node = site?.node;
  if (!node || error === null) return undefined;
  const written = ({ start, end }: Span): string => text.slice(start, end);
  if (site.castTo) return `try_cast(${written(node)} as ${typeName(site.castTo)})`;
  if (node.kind === 'cast')
    return node.isTry ? undefined : `try_cast(${written(node.operand)} as ${typeName(node.type)})`;
  if (node.kind !== 'call' || node.over || node.filter) return undefined;
  const args = `${node.isDistinct ? 'distinct ' : ''}${node.args.map(written).join(', ')}`;
  if (error === 'INVALID_ARRAY_INDEX') return `get(${args})`;
  if (/^(CAST|NUMERIC)_/.test(error) && functionNamed(node.name)?.names.includes('bigint'))
    return `try_cast(${args} as ${node.name})`;
  const found = functionNamed(`try_${OPERATOR_NAMES[node.name] ?? node.name}`);
  if (node.name === 'to_date' && version === '3.5') return `cast(try_to_timestamp(${args}) as date)`;
  return found && !(found.isNew && version === '3.5')
    ? `try_${OPERATOR_NAMES[node.name] ?? node.name}(${args})`
    : undefined;
}
