import { expect, test } from 'vitest';
import { specSchema } from '../../api/spec.ts';
import { followInDerived, followRenames } from './follow-renames.ts';

const columns = (...names) => names.map((name, source) => ({ name, source }));

test('in Spark SQL, a field, a type or a unit with the column’s name stays as it is', () => {
  const expression = (name) => `cast(${name} as date) + s.date > date '2024-01-01' or ${name}[0] = 'it\\'s date'`;
  const derived = [{ op: 'sql', name: 'c', expression: expression('date'), dialect: 'spark' }];
  const followed = followInDerived(specSchema.parse({ version: 1, derived }), columns('date'), columns('end'));
  expect(followed.derived).toMatchObject([{ expression: expression('`end`') }]);
});

test('a derived column follows a rename into its conditions and expressions, and leaves text and functions alone', () => {
  const spec = specSchema.parse({
    version: 1,
    derived: [
      { op: 'concat', name: 'c', columns: ['max', 'b'] },
      {
        op: 'when',
        name: 'max',
        branches: [{ condition: 'max = \'max\' or `max` = "max" or maxi > 1', value: 'max' }],
      },
      { op: 'sql', name: 's', expression: 'max (max, "max") || \'max\'' },
      { op: 'sql', name: 't', expression: "/* max's */ [max] || max -- isn't max" },
    ],
  });
  expect(followInDerived(spec, columns('max', 'b'), columns('the top', 'b')).derived).toMatchObject([
    { columns: ['the top', 'b'] },
    {
      name: 'the top',
      branches: [{ condition: '`the top` = \'max\' or `the top` = "max" or maxi > 1', value: '`the top`' }],
    },
    { expression: "max (`the top`, `the top`) || 'max'" },
    { expression: "/* max's */ `the top` || `the top` -- isn't max" },
  ]);
});

test('rules and checks follow a renamed column, read or derived', () => {
  const table = (read, derived) => ({ readColumns: columns(read), columns: columns(read, derived) });
  const spec = specSchema.parse({
    version: 1,
    rules: [{ rule: 'unique', key: ['a', 'd'], types: { a: 'int' } }],
    checks: [{ check: 'group', group: { by: ['d'] } }],
  });
  expect(followRenames(spec, table('a', 'd'), table('x', 'y'))).toMatchObject({
    rules: [{ key: ['x', 'y'], types: { x: 'int' } }],
    checks: [{ group: { by: ['y'] } }],
  });
});
