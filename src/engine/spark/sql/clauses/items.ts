import { quoted } from '../../../../api/text/names.ts';
import { bind, columnOf, follow, type Scope } from '../bind.ts';
import type { Expression } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { functionNamed } from '../functions/index.ts';
import { type Generated, planGenerator } from '../relations/generate.ts';
import { attributeFor } from '../relations/relation.ts';
import { type Named, sameName } from '../scope.ts';
import { columnName } from '../syntax/print.ts';
import { type NameNode, type Node, someNode } from '../syntax/tree.ts';
import type { Attribute } from '../types.ts';
import { type Planner, withoutAlias } from './planner.ts';
import { isWindow } from './windows.ts';

/** The items of a SELECT, each typed in turn so that it can use the aliases before it. */
export class Items {
  readonly columns: Named[] = [];
  readonly made = new Map<Attribute, Expression>();
  generated: Generated | undefined;
  private readonly aliases: { name: string; expression: Expression }[] = [];

  /** Whether a column is an item as it is. */
  shows(column: Attribute): boolean {
    return this.columns.some(({ attribute }) => (this.made.get(attribute)?.column ?? attribute) === column);
  }

  alias(node: NameNode, scope: Scope): Expression | undefined {
    const found = this.aliases.filter(({ name }) => sameName(name, node.parts[0]));
    if (found.length > 1)
      fail('AMBIGUOUS_LATERAL_COLUMN_ALIAS', `More than one item is called ${quoted(node.parts[0])}.`);
    return found[0] && follow(found[0].expression, node.parts.slice(1), node, scope);
  }

  add(item: Node, scope: Scope, planner: Planner): void {
    const node = withoutAlias(item);
    const names = item.kind === 'alias' ? item.names : [];
    if (node.kind === 'call' && functionNamed(node.name)?.kind === 'generator') {
      if (this.generated) unsupported('two generators in one SELECT; use LATERAL VIEW', node);
      if (someNode(node, isWindow)) unsupported('a window inside a generator', node);
      this.generated = planGenerator(node, names, false, scope, planner);
      this.columns.push(...this.generated.columns);
      return;
    }
    if (names.length > 1)
      fail('MULTI_ALIAS_WITHOUT_GENERATOR', 'Only a generator, such as explode, takes several names.', item);
    const expression = bind(node, scope);
    const name = columnName(item);
    const source = item.kind === 'name' ? columnOf(item, scope) : undefined;
    if (source?.fields.length === 0 && expression.column) {
      this.columns.push({ name, attribute: expression.column, table: source.column.table });
      return;
    }
    const attribute = { ...attributeFor(expression), isStored: expression.column?.isStored };
    this.made.set(attribute, expression);
    this.columns.push({ name, attribute });
    if (item.kind === 'alias') this.aliases.push({ name, expression });
  }
}
