import { quoted } from '../../../api/text/names.ts';
import { integerRange, MAX_PRECISION, toScalar } from '../../schema/data-type.ts';
import { nearestFloating } from '../../schema/floating.ts';
import { cast } from './casts.ts';
import { type Context, constant, type Expression } from './expression.ts';
import { fail, PARSE_EXCEPTION, unsupported } from './faults.ts';
import type { LiteralNode } from './syntax/tree.ts';
import { BINARY, BOOLEAN, decimal, STRING, VOID } from './types.ts';
import { binaryOf } from './values.ts';

const INTEGER_SUFFIXES = { y: ['tinyint'], s: ['smallint'], l: ['bigint'], '': ['int', 'bigint'] } as const;

function decimalLiteral(text: string, error = 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION'): Expression {
  const [, whole, fraction = '', exponent = '0'] = /^(-?\d*)(?:\.(\d*))?(?:e(.*))?$/.exec(text) as RegExpExecArray;
  const places = fraction.length - Number(exponent);
  const tooLong = (): never => fail(error, `A decimal has ${MAX_PRECISION} digits at most.`);
  if (Math.abs(places) > MAX_PRECISION) tooLong();
  const unscaled = BigInt(whole + fraction + '0'.repeat(Math.max(0, -places)));
  const scale = Math.max(0, places);
  const precision = Math.max(scale, String(unscaled < 0 ? -unscaled : unscaled).length);
  return precision > MAX_PRECISION ? tooLong() : constant(decimal(precision, scale), toScalar(unscaled));
}

function numberLiteral(written: string, { session }: Context): Expression {
  const [, text, suffix] = /^(.*?)(bd|[dfysl]|)$/.exec(written.toLowerCase()) as RegExpExecArray;
  const outOfRange = (): never => fail('INVALID_NUMERIC_LITERAL_RANGE', `${written} does not fit its type.`);
  if (suffix === 'd' || suffix === 'f' || (suffix === '' && text.includes('e'))) {
    const kind = suffix === 'f' ? 'float' : 'double';
    const value = nearestFloating(text, kind);
    return Number.isFinite(value) ? constant({ kind }, value) : outOfRange();
  }
  if (suffix === 'bd' && session.version === '3.5') return decimalLiteral(text, PARSE_EXCEPTION);
  if (suffix === 'bd' || text.includes('.')) return decimalLiteral(text);
  const value = toScalar(BigInt(text));
  const kind = INTEGER_SUFFIXES[suffix as keyof typeof INTEGER_SUFFIXES].find(
    (size) => value >= integerRange(size).min && value <= integerRange(size).max,
  );
  return kind ? constant({ kind }, value) : suffix ? outOfRange() : decimalLiteral(text);
}

export function literalOf(context: Context, { type, text }: LiteralNode): Expression {
  if (type === 'null') return constant(VOID, null);
  if (type === 'boolean') return constant(BOOLEAN, Number(text === 'true'));
  if (type === 'string') return constant(STRING, text);
  if (type === 'number') return numberLiteral(text, context);
  const invalid = (): never =>
    fail('INVALID_TYPED_LITERAL', `${quoted(text)} is not a ${type === 'x' ? 'binary value' : type}.`);
  if (type === 'x') {
    const hex = text.length % 2 ? `0${text}` : text;
    return /^[\da-f]*$/i.test(hex) ? constant(BINARY, binaryOf(Buffer.from(hex, 'hex'))) : invalid();
  }
  if (/\.\d{7}/.test(text) && type !== 'date' && context.session.version === '4')
    unsupported('a literal in nanoseconds');
  const value = cast(
    context,
    constant(STRING, text),
    { kind: type === 'timestamp_ltz' ? 'timestamp' : type },
    'attempt',
  );
  return value.constant?.value === null ? invalid() : value;
}
