import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import type { CheckName } from '../api/checks/index.ts';
import { AssayError } from '../api/errors.ts';
import { isUrl } from '../api/urls.ts';
import { addAsSparkCommand } from './commands/as-spark.ts';
import { addCacheCommand } from './commands/cache.ts';
import { addCastCommand } from './commands/cast.ts';
import { addCheckCommand } from './commands/check.ts';
import { addCompareCommand } from './commands/compare.ts';
import { addConformCommand } from './commands/conform.ts';
import { addDeriveCommand } from './commands/derive.ts';
import { addDryRunCommand } from './commands/dry-run.ts';
import { addExportCommand } from './commands/export.ts';
import { addFindCommand } from './commands/find.ts';
import { addFindingsCommand } from './commands/findings.ts';
import { addGroupCommand } from './commands/group.ts';
import { addInfoCommand } from './commands/info.ts';
import { addJoinCommand } from './commands/join.ts';
import { addKeysCommand } from './commands/keys.ts';
import { addPinCommand } from './commands/pin.ts';
import { addProfileCommand } from './commands/profile.ts';
import { addRangeCommand } from './commands/range.ts';
import { addReportCommand } from './commands/report.ts';
import { addRowsCommand } from './commands/rows.ts';
import { addSchemaCommand } from './commands/schema.ts';
import { addServeCommand } from './commands/serve.ts';
import { addSparkJobCommand } from './commands/spark-job.ts';
import { addSqlCommand } from './commands/sql.ts';
import { addUniqueCommand } from './commands/unique.ts';
import { addWindowCommand } from './commands/window.ts';
import { addWordsCommand } from './commands/words.ts';
import type { Installation } from './installation.ts';
import { warn } from './terminal.ts';

type AddCommand = (program: Command, installation: Installation) => void;

const CHECK_COMMANDS: Record<CheckName, AddCommand> = {
  profile: addProfileCommand,
  conform: addConformCommand,
  unique: addUniqueCommand,
  keys: addKeysCommand,
  findings: addFindingsCommand,
  asSpark: addAsSparkCommand,
  cast: addCastCommand,
  range: addRangeCommand,
  compare: addCompareCommand,
  join: addJoinCommand,
  dryRun: addDryRunCommand,
  group: addGroupCommand,
  words: addWordsCommand,
  find: addFindCommand,
  sql: addSqlCommand,
  derive: addDeriveCommand,
};

const COMMANDS: AddCommand[] = [
  addWindowCommand,
  addRowsCommand,
  addSchemaCommand,
  addInfoCommand,
  ...Object.values(CHECK_COMMANDS),
  addPinCommand,
  addCheckCommand,
  addExportCommand,
  addReportCommand,
  addSparkJobCommand,
  addCacheCommand,
  addServeCommand,
];

function refuseUrlsToWrite({ out, saveSpec, good, bad }: Record<string, unknown>): void {
  const url = [out, saveSpec, good, bad].flat().find((path) => typeof path === 'string' && isUrl(path));
  if (url) throw new AssayError(`Cannot write ${url}: Assay never writes to a URL. Choose a path on this machine.`);
}

export function createProgram(installation: Installation): Command {
  const program = new Command('assay')
    .description(manifest.description)
    .version(manifest.version)
    .helpCommand(true)
    .exitOverride()
    .hook('preAction', (_, command) => refuseUrlsToWrite(command.opts()))
    .configureOutput({
      outputError: (message) =>
        warn(
          message
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    });
  for (const addCommand of COMMANDS) addCommand(program, installation);
  return program;
}
