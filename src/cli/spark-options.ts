import { type Command, Option } from 'commander';
import { parserPolicySchema, type SparkSettings } from '../api/choices.ts';
import { sqlDialectSchema } from '../api/sql-dialects.ts';

export interface SparkOptions extends Pick<SparkSettings, 'ansi' | 'zone' | 'timeParserPolicy'> {
  spark?: SparkSettings['version'];
}

export function withSparkOptions(command: Command): Command {
  return command
    .optionsGroup('Spark:')
    .addOption(new Option('--spark <version>', 'the version to predict (default: 4)').choices(['3.5', '4']))
    .option('--ansi', 'ANSI mode is on, as it is by default in Spark 4')
    .option('--no-ansi', 'ANSI mode is off, as it is by default in Spark 3.5')
    .option('--zone <name>', "the session's time zone (default: UTC)")
    .addOption(
      new Option('--time-parser-policy <name>', 'spark.sql.legacy.timeParserPolicy').choices(
        parserPolicySchema.options,
      ),
    )
    .optionsGroup('Options:');
}

export const dialectOption = (subject: string): Option =>
  new Option('--dialect <name>', `the SQL that ${subject} is in (default: sqlite)`).choices(sqlDialectSchema.options);

export const applySparkOptions = (settings: SparkSettings, options: SparkOptions): SparkSettings => ({
  ...settings,
  version: options.spark ?? settings.version,
  ansi: options.ansi ?? settings.ansi,
  zone: options.zone ?? settings.zone,
  timeParserPolicy: options.timeParserPolicy ?? settings.timeParserPolicy,
});
