// Results that are kept in files beside a store. Each form names the file after all that it gives the function, and
// the view's type hides the rest, so nobody writes a key. Declare the function at the top level of its module, where
// it can capture nothing else. The narrower the form, the more of the user's edits a result outlasts.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Column } from '../../api/column.ts';
import { buildAtomically, writeAtomically } from '../disk/files.ts';
import { fingerprint } from '../disk/fingerprint.ts';
import { keepNewest, markUsed } from './cache.ts';
import type { Store } from './store.ts';
import type { StoreView, TableView, TypedView } from './typed-view.ts';

/** Refuses an argument that JSON would not tell from another, such as a function, a Map or a view. */
type Plain<Value> = Value extends (...args: never[]) => unknown ? never : { [Key in keyof Value]: Plain<Value[Key]> };
type PlainArgs<Args extends unknown[]> = { [At in keyof Args]: Plain<Args[At]> };
type Work<View, Args extends unknown[], Result> = (view: View, ...args: Args) => Result;
type Cached<View, Args extends unknown[], Result> = Work<View, PlainArgs<Args>, Result>;

const takenNames = new Set<string>();

/** Two functions of one name would read each other's results. */
function claim(name: string): void {
  if (takenNames.has(name)) throw new Error(`Two cached functions are named ${name}.`);
  takenNames.add(name);
}

const resultPath = (store: Store, key: string): string => join(store.folder, `${key}.json`);

/** A promise is kept once it is fulfilled, and is recalled as a promise. */
function keep<Result>(path: string, result: Result, isAsync = false): Result {
  if (result instanceof Promise) return result.then((value) => keep(path, value, true)) as Result;
  writeAtomically(path, JSON.stringify({ value: result, isAsync }));
  return result;
}

function recallOr<Result>(path: string, compute: () => Result): Result {
  try {
    const { value, isAsync } = JSON.parse(readFileSync(path, 'utf8'));
    return isAsync ? (Promise.resolve(value) as Result) : value;
  } catch {
    return keep(path, compute());
  }
}

/** Makes a form whose key has the name, the arguments, and what `seen` takes from the view. */
const form =
  <View extends StoreView>(seen: (view: View) => unknown[]) =>
  <Args extends unknown[], Result>(name: string, work: Work<View, Args, Result>): Cached<View, Args, Result> => {
    claim(name);
    return (view, ...args) =>
      recallOr(resultPath(view.store, fingerprint(name, seen(view), args)), () => work(view, ...(args as Args)));
  };

const wholeView = ({ columns, spark }: TypedView): unknown[] => [columns, spark];

/** For a result that may depend on every column and on the Spark session. */
export const cached = form(wholeView);

/** For one that is the same in any Spark session. */
export const cachedOnTable = form<TableView>(({ columns }) => [columns]);

/** For one that depends only on the file and the arguments. */
export const cachedOnStore = form<StoreView>(() => []);

/** The key that `cached` would use, for a result that is kept in a format of its own. */
export const keyOf = (view: TypedView, ...args: unknown[]): string => fingerprint(wholeView(view), args);

const READS_CLOCK = /current_(date|time)|(now|curdate|localtimestamp|unix_timestamp)(\s|\\[nrt])*\(/i;
/** Every zone's day starts on a quarter of an hour. */
const CLOCK_STEP_MS = 15 * 60_000;

/** More for a key, if a request has SQL that asks for the time. Without it, `current_date` would stay one day for ever. */
export const clockKey = (request: object): number[] =>
  READS_CLOCK.test(JSON.stringify(request)) ? [Math.floor(Date.now() / CLOCK_STEP_MS)] : [];

/** A column with only what decides its values. */
export const unnamed = ({ source, type, pattern, decimalMark, unit, nullMarkers }: Column): Column => ({
  name: '',
  baseName: '',
  nullable: true,
  source,
  type,
  pattern,
  decimalMark,
  unit,
  nullMarkers,
});

/** For a result on one column, which it gets `unnamed`. It outlasts a rename, and any change to another column. */
export function cachedOnColumn<Args extends unknown[], Result>(
  name: string,
  work: (view: StoreView, column: Column, ...args: Args) => Result,
): (view: StoreView, column: Column, ...args: PlainArgs<Args>) => Result {
  const onStore = cachedOnStore<unknown[], Result>(name, work as Work<StoreView, unknown[], Result>);
  return (view, column, ...args) => onStore(view, unnamed(column), ...(args as []));
}

/** For a result on two tables. It may name rows saved beside either, so it is lost when either store is built again. */
export function cachedOnPair<Args extends unknown[], Result>(
  name: string,
  work: (view: TableView, other: TableView, ...args: Args) => Result,
): (view: TableView, other: TableView, ...args: PlainArgs<Args>) => Result {
  claim(name);
  return (view, other, ...args) => {
    const key = fingerprint(name, ...[view, other].map(({ store, columns }) => [store.folder, columns]), args);
    const [path, mark] = [resultPath(view.store, key), resultPath(other.store, `${key}.mark`)];
    const compute = (): Result => work(view, other, ...(args as Args));
    if (existsSync(mark)) return recallOr(path, compute);
    const result = keep(path, compute());
    keep(mark, true);
    return result;
  };
}

/** For a large file that `write` makes. Its name has this ending, and only the `kept` used last stay beside a store. */
export function cachedFile<Args extends unknown[], Result>(
  ending: string,
  kept: number,
  write: (view: StoreView, path: string, ...args: Args) => Promise<Result>,
): Cached<StoreView, Args, Promise<{ path: string; result: Result }>> {
  claim(ending);
  return async (view, ...args) => {
    const key = fingerprint(ending, args);
    const [path, resultFile] = [join(view.store.folder, key + ending), resultPath(view.store, key)];
    const build = (): Promise<Result> => {
      keepNewest(view.store.folder, ending, kept - 1);
      return buildAtomically(path, (temporary) => write(view, temporary, ...(args as Args)));
    };
    if (!existsSync(path)) return { path, result: await keep(resultFile, build()) };
    markUsed(path);
    return { path, result: await recallOr(resultFile, build) };
  };
}
