// Reads operators, by Spark's precedence. What they join is read in `operands.ts`.
import { unsupported } from '../faults.ts';
import { callNode, OperandReader } from './operands.ts';
import type { Node } from './tree.ts';
import { readType } from './types.ts';

/** The loosest first. Each level groups from the left. */
const LEVELS = [
  ['=', '==', '<=>', '<>', '!=', '<', '<=', '>', '>=', '!<', '!>'],
  ['|'],
  ['^'],
  ['&'],
  ['+', '-', '||'],
  ['*', '/', '%', 'div'],
];
const SPELLINGS: Record<string, string> = { '==': '=', '<>': '!=', '!<': '>=', '!>': '<=', '||': 'concat' };

export abstract class ExpressionReader extends OperandReader {
  expression(): Node {
    return this.cursor.nested(() => this.chained('or', () => this.chained('and', () => this.negation())));
  }

  protected value(level = 0): Node {
    if (level === LEVELS.length) return this.signed();
    const { cursor } = this;
    const first = cursor.peek();
    let left = this.value(level + 1);
    for (;;) {
      if (cursor.isAt('< <') || cursor.isAt('> >'))
        unsupported('the shift operators; use shiftleft or shiftright', cursor.peek());
      const sign = cursor.take(...LEVELS[level]);
      if (!sign) return left;
      const args = [left, this.value(level + 1)];
      left = callNode(SPELLINGS[sign] ?? sign, args, cursor.since(first));
    }
  }

  private chained(word: string, read: () => Node): Node {
    const first = this.cursor.peek();
    let left = read();
    while (this.cursor.take(word)) left = callNode(word, [left, read()], this.cursor.since(first));
    return left;
  }

  private negation(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.isAtKeywordAsName() || !cursor.take('not', '!')) return this.predicate();
    return callNode('not', [cursor.nested(() => this.negation())], cursor.since(first));
  }

  private predicate(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    const left = this.value();
    const call = (name: string, ...args: Node[]): Node => callNode(name, args, cursor.since(first));
    if (cursor.take('is')) {
      const isNegated = !!cursor.take('not');
      const test = cursor.expect('null', 'unknown', 'true', 'false', 'distinct from');
      if (test === 'null' || test === 'unknown') return call(isNegated ? 'isnotnull' : 'isnull', left);
      const isTruth = test !== 'distinct from';
      const other: Node = isTruth
        ? { kind: 'literal', type: 'boolean', text: test, ...cursor.since(cursor.peek(-1)) }
        : this.value();
      const same = call('<=>', left, other);
      return isNegated === isTruth ? call('not', same) : same;
    }
    const words = ['between', 'in', 'like', 'ilike', 'rlike', 'regexp'];
    const isNegated = words.includes(cursor.peek(1).syntax) && !!cursor.take('not');
    const negated = (node: Node): Node => (isNegated ? call('not', node) : node);
    const word = cursor.take(...words);
    if (word === undefined) return left;
    if (word === 'between') {
      const from = this.value();
      cursor.expect('and');
      const to = this.value();
      return negated(call('and', call('>=', left, from), call('<=', left, to)));
    }
    if (word === 'in') {
      if (!cursor.isAtQuery(1)) return negated(call('in', left, ...this.expressions()));
      const query = cursor.inBrackets(() => this.query());
      const operands = left.kind === 'call' && left.name === 'struct' ? left.args : [left];
      return negated({ kind: 'subquery', test: 'in', query, operands, ...cursor.since(first) });
    }
    if (word === 'rlike' || word === 'regexp') return negated(call('rlike', left, this.value()));
    const quantifier = cursor.isAt('(', 1) ? cursor.take('any', 'some', 'all') : undefined;
    if (quantifier) {
      const tests = this.expressions().map((pattern) => negated(call(word, left, pattern)));
      return tests.reduce((all, test) => call(quantifier === 'all' ? 'and' : 'or', all, test));
    }
    const pattern = this.value();
    return negated(call(word, left, pattern, ...(cursor.take('escape') ? [this.string()] : [])));
  }

  private signed(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    const sign = cursor.take('-', '+', '~');
    if (!sign) return this.accessed(this.operand());
    if (sign === '-' && cursor.peek().kind === 'number')
      return this.accessed({
        kind: 'literal',
        type: 'number',
        text: `-${cursor.next().value}`,
        ...cursor.since(first),
      });
    const name = { '-': 'negative', '+': 'positive', '~': '~' }[sign];
    return callNode(name, [cursor.nested(() => this.signed())], cursor.since(first));
  }

  private accessed(base: Node): Node {
    const { cursor } = this;
    for (let operand = base; ; ) {
      cursor.refuse('collate');
      if (cursor.isAt(':') && cursor.version === '4') unsupported('a path after a colon', cursor.peek());
      if (cursor.take('[')) {
        const index = cursor.nested(() => this.value());
        cursor.expect(']');
        operand = callNode('[]', [operand, index], cursor.since(base));
      } else if (cursor.take('.')) operand = { kind: 'field', operand, name: cursor.name(), ...cursor.since(base) };
      else if (cursor.version === '4' && cursor.take('::'))
        operand = { kind: 'cast', operand, type: readType(cursor), isTry: false, ...cursor.since(base) };
      else return operand;
    }
  }
}
