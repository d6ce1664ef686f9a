import { asSpark } from './as-spark.ts';
import { cast } from './cast.ts';
import type { Check } from './check.ts';
import { compare } from './compare.ts';
import { conform } from './conform.ts';
import { derive } from './derive.ts';
import { dryRun } from './dry-run-check.ts';
import { find } from './find.ts';
import { findings } from './findings.ts';
import { group } from './group.ts';
import { join } from './join.ts';
import { keys } from './keys.ts';
import { profile } from './profile.ts';
import { range } from './range.ts';
import { sql } from './sql.ts';
import { unique } from './unique.ts';
import { words } from './words.ts';

/** Every check, in the order of the Check menu. The calls, the commands and the spec's `checks` are made from this. */
export const CHECKS = {
  profile,
  unique,
  keys,
  group,
  words,
  join,
  compare,
  dryRun,
  find,
  sql,
  derive,
  findings,
  asSpark,
  cast,
  range,
  conform,
} satisfies Record<string, Check>;

export type CheckName = keyof typeof CHECKS;

/** One part of each check that has it. */
export type PartOfCheck<Part extends keyof Check> = Extract<(typeof CHECKS)[CheckName], Record<Part, unknown>>[Part];

/** `A | B` as `A & B`. */
type Merged<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The entries that all the checks have under one part, as one object. */
export const mergedParts = <Part extends 'calls' | 'commands' | 'view'>(part: Part): Merged<PartOfCheck<Part>> =>
  Object.assign({}, ...Object.values<Check>(CHECKS).map((check) => check[part]));
