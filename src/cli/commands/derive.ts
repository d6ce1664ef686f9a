import type { Command } from 'commander';
import { derivedBlocks } from '../../api/checks/derive.ts';
import { type Derived, derivedSchema } from '../../api/derived.ts';
import { AssayError } from '../../api/errors.ts';
import { dialectField, type SqlDialect } from '../../api/sql-dialects.ts';
import { nameList, repeatable } from '../arguments.ts';
import { type FileOptions, fileCommand } from '../file-options.ts';
import type { Installation } from '../installation.ts';
import { dialectOption, withSparkOptions } from '../spark-options.ts';
import { answer } from '../terminal.ts';
import { withDataset } from '../with-dataset.ts';

interface DeriveOptions extends FileOptions {
  name: string;
  concat?: string[];
  concatWs?: string[];
  separator?: string;
  when?: string[];
  give?: string[];
  otherwise?: string;
  finite?: string;
  constant?: string;
  type?: string;
  expression?: string;
  dialect?: SqlDialect;
}

function derivedOf(options: DeriveOptions): Derived {
  const { name, concat, concatWs, separator, when, give = [], otherwise, finite, constant, type, expression } = options;
  if (give.length !== (when?.length ?? 0)) throw new AssayError('Follow each --when with one --give.');
  const strays = { separator: concat ?? concatWs, otherwise: when, type: constant, dialect: expression };
  for (const [option, owner] of Object.entries(strays))
    if (options[option as keyof typeof strays] !== undefined && owner === undefined)
      throw new AssayError(`--${option} has no meaning here. Leave it out.`);
  const chosen = [
    concat && { op: 'concat', columns: concat, separator },
    concatWs && { op: 'concat_ws', columns: concatWs, separator },
    when && { op: 'when', branches: when.map((condition, index) => ({ condition, value: give[index] })), otherwise },
    finite !== undefined && { op: 'finite', column: finite },
    constant !== undefined && { op: 'constant', value: constant, type },
    expression !== undefined && { op: 'sql', expression, ...dialectField(options.dialect) },
  ].filter(Boolean);
  if (chosen.length !== 1)
    throw new AssayError('Give exactly one of --concat, --concat-ws, --when, --finite, --constant and --expression.');
  const parsed = derivedSchema.safeParse({ ...(chosen[0] as object), name });
  if (!parsed.success)
    throw new AssayError(
      `Bad value for --${String(parsed.error.issues[0].path[0])}: ${parsed.error.issues[0].message}.`,
    );
  return parsed.data;
}

export function addDeriveCommand(program: Command, installation: Installation): void {
  withSparkOptions(fileCommand(program, 'derive', 'preview a derived column, with its PySpark; --save-spec keeps it'))
    .requiredOption('--name <name>', 'a new column, or one to replace')
    .option('--concat <a,b>', 'join these columns; a null makes the result null', nameList)
    .option('--concat-ws <a,b>', 'join these columns, skipping nulls', nameList)
    .option('--separator <text>', 'what goes between them')
    .option(
      '--when <condition>',
      'a branch in Spark SQL, such as "g1 = \'A\' and g2 > 5"; may be repeated',
      repeatable(String),
    )
    .option(
      '--give <value>',
      "that branch's value: 'text', a number, null, a column or an expression",
      repeatable(String),
    )
    .option('--otherwise <value>', 'for the other rows (default: null, or the column being replaced)')
    .option('--finite <column>', 'this column, with null for NaN and the infinities')
    .option('--constant <value>', 'the same in every row')
    .option('--type <type>', "the constant's type (default: string)")
    .option('--expression <sql>', 'one value for each row')
    .addOption(dialectOption('the expression'))
    .action((file: string, options: DeriveOptions) => {
      const derived = derivedOf(options);
      return withDataset(installation, file, options, async ({ id, spec, call }) => {
        const preview = await call('derived.preview', { id, derived });
        await answer(options.json, preview, derivedBlocks(preview));
        if (options.saveSpec) await call('spec.update', { id, patch: { derived: [...spec.derived, derived] } });
      });
    });
}
