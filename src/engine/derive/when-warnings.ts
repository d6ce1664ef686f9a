// Branches of a `when` chain that cannot do what they seem to.
import { plural } from '../../api/text/counts.ts';
import { type Node, someNode } from '../spark/sql/syntax/tree.ts';

/** Each part as text, without its place, so that equal parts are equal wherever they are written. */
const conjunctsOf = (node: Node): string[] =>
  node.kind === 'call' && node.name === 'and'
    ? node.args.flatMap(conjunctsOf)
    : [JSON.stringify(node, (key, value) => (key === 'start' || key === 'end' ? undefined : value))];

const comparesWithNull = (node: Node): boolean =>
  node.kind === 'call' &&
  /^(!?=|[<>]=?)$/.test(node.name) &&
  node.args.some((arg) => arg.kind === 'literal' && arg.type === 'null');

/** `takenBy[i][j]` is how many of the rows that branch `i` matches go to branch `j`. */
export function branchWarnings(conditions: Node[], takenBy: number[][]): string[] {
  return conditions.flatMap((condition, branch) => {
    if (someNode(condition, comparesWithNull))
      return `Branch ${branch + 1} compares with null, which is never true. Write IS NULL or IS NOT NULL.`;
    const own = conjunctsOf(condition);
    const wider = conditions
      .slice(0, branch)
      .findIndex((earlier) => conjunctsOf(earlier).every((part) => own.includes(part)));
    const matches = takenBy[branch].reduce((sum, rows) => sum + rows, 0);
    const rows = matches > 0 ? ` the ${plural(matches, 'row')} that it matches` : ' any row that it could match';
    if (wider >= 0)
      return `Branch ${branch + 1} can never be reached: branch ${wider + 1} comes first, and takes${rows}. Put the narrower branch first.`;
    if (matches === 0 || takenBy[branch][branch] > 0) return [];
    const takers = takenBy[branch].flatMap((taken, earlier) => (taken > 0 ? earlier + 1 : []));
    const who =
      takers.length === 1
        ? `branch ${takers[0]} comes first, and takes`
        : `branches ${takers.join(', ')} come first, and take`;
    return `Branch ${branch + 1} gets no row: ${who}${rows}. Put the narrower branch first.`;
  });
}
