// docs/spark-sql-functions.md is made from the list of functions: run `npx vitest run reference -u` after changing it.
import { expect, test } from 'vitest';
import { FAMILIES } from './functions/index.ts';

const OPENING = `# Spark SQL functions

Every function that [Assay's Spark SQL](spark-sql.md) has. Any other is refused by name. This page is generated from the
engine's own list.
`;

const cell = (text) => text.replaceAll('|', '\\|');

function usage(name, parameters) {
  const [a, b] = parameters.split(', ');
  if (name === '[]') return `${a}[${b}]`;
  return /^(\W+|and|or|div)$/.test(name) ? (b ? `${a} ${name} ${b}` : name + a) : `${name}(${parameters})`;
}

function row({ names: [name, ...others], parameters, summary, isNew }) {
  const also = others.map((other) => `, \`${other}\``).join('');
  return `| ${cell(`\`${usage(name, parameters)}\`${also}`)} | ${cell(summary)}${isNew ? ' Not in Spark 3.5.' : ''} |`;
}

test('the reference page lists every function', async () => {
  const sections = Object.entries(FAMILIES).map(
    ([family, functions]) => `\n## ${family}\n\n| Function | Gives |\n|---|---|\n${functions.map(row).join('\n')}\n`,
  );
  await expect(OPENING + sections.join('')).toMatchFileSnapshot('../../../../docs/spark-sql-functions.md');
});
