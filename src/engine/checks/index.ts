// The function that answers each job that `api/checks` declares. `tsc` names any that is missing.

import type { z } from 'zod';
import type { calls, JobName } from '../../api/calls.ts';
import type { Spec } from '../../api/spec.ts';
import { previewDerived } from '../derive/derive.ts';
import { rowsCode } from '../filters/pyspark/rows-code.ts';
import { findingsRequest } from '../findings/finder.ts';
import { gatherFindings } from '../findings/findings.ts';
import { listNotPredicted } from '../findings/not-predicted.ts';
import { readAsSpark } from '../spark/reading/as-spark.ts';
import type { MadeTable } from '../store/made-store.ts';
import type { TypedView } from '../store/typed-view.ts';
import { checkCast } from './cast/matrix.ts';
import { suggest } from './cast/suggest.ts';
import { compareSnapshots } from './compare/compare.ts';
import { pageOfDifferences, tableOfDifferences } from './compare/differences.ts';
import { pairSnapshots } from './compare/snapshots.ts';
import { checkConformance } from './conform/conformance.ts';
import { findInStore } from './find.ts';
import { groupBy, tableOfGroups } from './group.ts';
import { checkJoin } from './join/join.ts';
import { findKeys } from './keys/find-keys.ts';
import { profile } from './profile/profile.ts';
import { previewRange } from './range.ts';
import { checkKey } from './unique/check-key.ts';
import { keyConflicts } from './unique/conflicts.ts';
import { countWords } from './words.ts';

type Declared<Name extends JobName> = (typeof calls)[Name];
type Given<Name extends JobName> = z.output<Declared<Name>['input']>;

/** The call's input, with the dataset's spec, and with `Other` in place of a second dataset's id. */
export type JobInput<Name extends JobName, Other = TypedView> = Omit<Given<Name>, 'id' | 'otherId'> & {
  spec: Spec;
} & (Given<Name> extends { otherId: string } ? { other: Other } : unknown);

type Answer<Name extends JobName> = Declared<Name> extends { suffix: string } ? MadeTable : Declared<Name>['output'];

export const JOBS: {
  [Name in JobName]: (view: TypedView, input: JobInput<Name>) => Answer<Name> | Promise<Answer<Name>>;
} = {
  'profile.get': profile,
  'keys.check': (view, { key }) => checkKey(view, key),
  'keys.conflicts': (view, { key }) => keyConflicts(view, key),
  'keys.find': (view, { maxColumns }) => findKeys(view, maxColumns),
  'groups.get': (view, { group, limit }) => groupBy(view, group, limit),
  'groups.open': (view, { group }) => tableOfGroups(view, group),
  'words.get': (view, { column, limit }) => countWords(view, column, limit),
  'join.check': (view, { other, on }) => checkJoin(view, other, on),
  'compare.run': (view, { other, options }) => compareSnapshots(other, view, options),
  'compare.page': (view, input) => pageOfDifferences(pairSnapshots(input.other, view, input.options), input),
  'compare.open': (view, input) => tableOfDifferences(pairSnapshots(input.other, view, input.options), input),
  'rows.find': findInStore,
  'rows.asPySpark': (view, { query }) => rowsCode(view, query),
  'derived.preview': (view, { spec, index, derived }) => previewDerived(view, spec.derived.slice(0, index), derived),
  'findings.get': (view, { spec }) => gatherFindings(view, findingsRequest(spec)),
  'findings.notPredicted': (view, { spec }) => listNotPredicted(view, spec.spark.reader),
  'spark.read': (view, { reader, previewRows }) => readAsSpark(view, reader, previewRows),
  'casts.check': (view, { cast }) => checkCast(view, cast),
  'casts.suggest': (view, { column }) => suggest(view, column),
  'spark.range': previewRange,
  'records.check': (view, { fields }) => checkConformance(view, fields),
};
