// The values of a `when` chain, each brought to the type of the column that they make.
import { isNumber, isTemporal, type ScalarType } from '../schema/data-type.ts';
import { parseDecimal, sameDecimal } from '../schema/decimal.ts';
import { printType } from '../schema/forms/ddl.ts';
import { columnCode, expressionCode, literal, literalCode } from '../spark/code.ts';
import { hasInferredTypes, withRoom } from '../spark/room.ts';
import { contextOf } from '../spark/sql/bind.ts';
import { cast } from '../spark/sql/casts.ts';
import { cellPrinter, storedType } from '../spark/sql/cells.ts';
import { commonType as sparkCommonType } from '../spark/sql/coercion.ts';
import { constant, constantValue, type SqlSession } from '../spark/sql/expression.ts';
import { fail } from '../spark/sql/faults.ts';
import type { LiteralNode, Node } from '../spark/sql/syntax/tree.ts';
import { isInterval, isNested, type SqlType, STRING, sameType, typeName } from '../spark/sql/types.ts';
import { commonType } from '../spark/values/coercion.ts';
import type { RowExpression } from '../sql/row-expressions.ts';
import { explaining } from '../sql/spark-faults.ts';
import type { TypedView } from '../store/typed-view.ts';
import { spellingAs } from './values.ts';

const isPlain = (type: SqlType): type is ScalarType =>
  !isNested(type) && !isInterval(type) && type.kind !== 'binary' && type.kind !== 'void';

function literalIn(node: Node): LiteralNode | undefined {
  if (node.kind === 'call' && node.name === 'positive' && node.isOperator) return literalIn(node.args[0]);
  return node.kind === 'literal' ? node : undefined;
}

/** A literal's one spelling in a type, if that loses nothing. */
function fitted(node: Node, type: SqlType): string | undefined {
  const given = literalIn(node);
  const spelling = given && isPlain(type) ? spellingAs(given.text, type) : undefined;
  if (!given || spelling === undefined) return undefined;
  const fits =
    given.type === 'number'
      ? isNumber(type) && sameDecimal(parseDecimal(spelling), parseDecimal(given.text))
      : given.type === 'string' && isTemporal(type) && (type.kind !== 'date' || spelling === given.text);
  return fits ? spelling : undefined;
}

/** The PySpark casts each value to this, so it is the same in every version and mode. */
function widest(values: RowExpression[], session: SqlSession): SqlType {
  return values.reduce((all: SqlType, { expression: { type }, written, node }) => {
    if (isPlain(all) && isPlain(type)) return commonType(all, type) as ScalarType;
    const cause = `This is ${typeName(type)}, and another value is ${typeName(all)}. Cast one of them.`;
    return explaining(
      written,
      () => sparkCommonType([all, type], session, false) ?? fail('DATATYPE_MISMATCH', cause, node),
    );
  }, values[0]?.expression.type ?? STRING);
}

/** Literals that fit the type of the other values take it, so that an update leaves the type alone. */
export function resultType(values: RowExpression[], session: SqlSession): SqlType {
  const typed = values.filter(({ expression }) => expression.type.kind !== 'void');
  const computed = typed.filter(({ node }) => !literalIn(node));
  if (computed.length === 0) return widest(typed, session);
  const own = widest(computed, session);
  const misfits = typed.filter(({ node }) => literalIn(node) && fitted(node, own) === undefined);
  return widest([...computed, ...misfits], session);
}

export interface ChainValue extends RowExpression {
  code: string;
}

export function chainValue(view: TypedView, value: RowExpression, type: SqlType, session: SqlSession): ChainValue {
  const { node, written } = value;
  const isLiteral = !!literalIn(node);
  const spelling = fitted(node, type);
  const given = spelling === undefined ? value.expression : constant(STRING, spelling);
  const expression = explaining(written, () => cast(contextOf({ session }, node), given, type));
  if (isLiteral && isPlain(type)) {
    const datum = explaining(written, () => constantValue(expression) ?? null);
    return { ...value, expression, code: literalCode(datum === null ? null : cellPrinter(type, session)(datum), type) };
  }
  const column = node.kind === 'name' && node.parts.length === 1 ? columnNamed(view, node.parts[0]) : undefined;
  const code = column ? columnCode(column.name) : expressionCode(written.sql);
  if (sameType(given.type, type)) return { ...value, expression, code };
  const hasRoom = column && hasInferredTypes(view.store.meta.dialect);
  const common = isPlain(type) ? printType(type) : isInterval(type) ? typeName(type) : storedType(type);
  const to = hasRoom ? withRoom({ ...column, type: common }).type : common;
  return { ...value, expression, code: `${code}.cast(${literal(to)})` };
}

export const columnNamed = ({ columns }: TypedView, name: string): TypedView['columns'][number] | undefined =>
  columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
