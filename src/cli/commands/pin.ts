import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { askAbout } from '../../api/calls.ts';
import type { JoinKey } from '../../api/checks/join.ts';
import { AssayError } from '../../api/errors.ts';
import { RULE_KINDS, type Rule } from '../../api/rules/index.ts';
import { ruleBlocks } from '../../api/rules/results.ts';
import type { RuleKind, Today } from '../../api/rules/rule.ts';
import { filesNamedBy } from '../../api/write-request.ts';
import { castRequest, joinKey, nameList, wholeNumber } from '../arguments.ts';
import { type FileOptions, fileCommand } from '../file-options.ts';
import type { Installation } from '../installation.ts';
import { openNamedFiles, optionsForOthers } from '../other-files.ts';
import { withSparkOptions } from '../spark-options.ts';
import { answer } from '../terminal.ts';
import { type LoadedDataset, openDataset, withDataset } from '../with-dataset.ts';
import { checkWriteFlags, type WriteFlags, withWriteOptions, writeRequestOf } from '../write-options.ts';
import { refuseUncheckedRules } from './check.ts';

type MakeRule = (today: Today) => Promise<Rule>;

interface PinOptions extends FileOptions, WriteFlags {
  out: string;
  foundIn?: string;
  on?: JoinKey;
}

function parseRules(rule: Rule['rule'], { parse }: NonNullable<RuleKind<Rule>['option']>, text: string): MakeRule[] {
  try {
    const parsed = parse(text, { nameList, wholeNumber, castRequest });
    return [parsed]
      .flat()
      .map(
        (fields) => async (today) =>
          ({ rule, ...(typeof fields === 'function' ? await fields(today) : fields) }) as Rule,
      );
  } catch (error) {
    // Commander names the option only for an error of its own.
    throw error instanceof AssayError ? new InvalidArgumentError(error.message) : error;
  }
}

async function orphansRule(dataset: LoadedDataset, options: PinOptions): Promise<Rule[]> {
  const { foundIn, on } = options;
  if (foundIn === undefined && (on === undefined || options.into !== undefined)) return [];
  if (foundIn === undefined || on === undefined) throw new AssayError('Give --found-in and --on together.');
  const other = await openDataset(dataset, foundIn, optionsForOthers(options));
  return [
    { rule: 'noOrphans', other: await dataset.call('dataset.nameOther', { id: dataset.id, otherId: other.id }), on },
  ];
}

async function writeRule(dataset: LoadedDataset, { into, on, ...flags }: PinOptions): Promise<Rule[]> {
  if (into === undefined) {
    if (flags.mode || flags.mergeSchema || flags.query) throw new AssayError('Give --into, the table of the write.');
    return [];
  }
  checkWriteFlags(flags, on);
  if (on?.some(({ left, right }) => left !== right))
    throw new AssayError('A merge matches columns of the same name. Give --on as a,b.');
  const key = on?.map(({ left }) => left);
  return [{ rule: 'safeWrite', ...(await writeRequestOf(dataset, { ...flags, into }, key)) }];
}

export function addPinCommand(program: Command, installation: Installation): void {
  const command = withSparkOptions(fileCommand(program, 'pin', 'add rules to a spec, for "assay check" to run'))
    .requiredOption('--out <spec>', 'the spec to add to, or to make')
    .optionsGroup('Rules (each may be repeated, but for --found-in and --into):');
  const makers: MakeRule[] = [];
  for (const [rule, { option }] of RULE_KINDS)
    if (option)
      command.option(option.flags, option.help, (text: string) => makers.push(...parseRules(rule, option, text)));
  command
    .option('--on <a[=b],...>', 'the key that --found-in looks up, or that of a merge', joinKey)
    .option('--found-in <file>', 'a file that has every key: no join orphans');
  const into = new Option('--into <table|ddl>', 'a Delta table that the file can safely be written into');
  withWriteOptions(command, into.conflicts('foundIn')).action((file: string, given: PinOptions) => {
    const { out } = given;
    if (makers.length === 0 && !given.foundIn && !given.on && !given.into)
      throw new AssayError('Give a rule to pin. "assay pin --help" lists them.');
    if (given.spec !== undefined && given.spec !== out && existsSync(out))
      throw new AssayError(
        `${out} exists, and would lose what it has. Leave out --spec to add to it, or choose another name.`,
      );
    const options = { ...given, spec: given.spec ?? (existsSync(out) ? out : undefined), saveSpec: out };
    return withDataset(installation, file, options, async (dataset) => {
      const { id, spec, table, call } = dataset;
      const added = [
        ...(await Promise.all(makers.map((make) => make({ table, ask: askAbout(call, id) })))),
        ...(await orphansRule(dataset, options)),
        ...(await writeRule(dataset, options)),
      ];
      openNamedFiles(dataset, file, filesNamedBy(spec.rules));
      for (const rule of added) await call('rules.pin', { id, rule });
      const check = await call('rules.check', { id });
      refuseUncheckedRules(check);
      await answer(options.json, check, ruleBlocks(check.results));
    });
  });
}
