// Replays a Delta log up to one version.

import { AssayError } from '../../../api/errors.ts';
import { listed } from '../../../api/text/names.ts';
import type { ListedFile } from '../../sources/byte-source.ts';
import type { Listing } from '../folders/listing.ts';
import type { DeltaFacts } from '../reader.ts';
import { type Action, type DataFile, locate, readActions, withStats } from './actions.ts';

const KNOWN_FEATURES = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  ...['typeWidening', 'variantType', 'variantShredding'].flatMap((name) => [name, `${name}-preview`]),
];
const NEWEST_READER = 3;
const LISTED_VERSIONS = 200;
const COMMIT = /^_delta_log\/(\d{20})\.json$/;
const CHECKPOINT = /^_delta_log\/(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10})|\.[\w-]+)?\.(?:parquet|json)$/;

export interface ReplayedLog {
  version: number;
  latest: number;
  protocol: NonNullable<Action['protocol']>;
  metaData: NonNullable<Action['metaData']>;
  files: DataFile[];
  commits: Map<number, ListedFile>;
}

export interface Snapshot extends Pick<ReplayedLog, 'version' | 'metaData' | 'files'> {
  facts: DeltaFacts;
  /** The newest first. */
  history: { version: number; time: string; operation: string }[];
}

/** The files of each version's checkpoint. A checkpoint in several parts counts only if all are there. */
function wholeCheckpoints(files: ListedFile[]): Map<number, ListedFile[]> {
  const whole = new Map<number, ListedFile[]>();
  const groups = new Map<string, ListedFile[]>();
  for (const file of files) {
    const [, version, parts] = CHECKPOINT.exec(file.name) ?? [];
    if (!version || file.size === 0) continue;
    const key = parts ? `${version} ${parts}` : file.name;
    const group = [...(groups.get(key) ?? []), file];
    groups.set(key, group);
    if (group.length === Number(parts ?? 1)) whole.set(Number(version), group);
  }
  return whole;
}

async function* withSidecars(table: Listing, files: ListedFile[]): AsyncGenerator<Action> {
  for (const file of files) {
    for await (const action of readActions(file)) {
      if (action.sidecar)
        yield* readActions(await withStats(await locate(table, action.sidecar.path, '_delta_log/_sidecars')));
      else yield action;
    }
  }
}

async function historyEntry(version: number, file: ListedFile): Promise<Snapshot['history'][number]> {
  let info: Action['commitInfo'];
  for await (const action of readActions(file)) info ??= action.commitInfo;
  const { writtenAt = Number(file.modified) / 1e6 } = file;
  const time = new Date(typeof info?.timestamp === 'number' ? info.timestamp : writtenAt);
  return {
    version,
    time: time.toJSON()?.slice(0, 19).replace('T', ' ') ?? '',
    operation: typeof info?.operation === 'string' ? info.operation : '',
  };
}

const refusalOf =
  ({ label }: Listing) =>
  (cause: string): AssayError =>
    new AssayError(`Cannot read ${label}: ${cause}.`);

export async function replayLog(table: Listing, wanted: number | undefined): Promise<ReplayedLog> {
  const refuse = refusalOf(table);
  const commits = new Map(
    table.files.flatMap((file) =>
      COMMIT.test(file.name) ? [[Number(COMMIT.exec(file.name)?.[1]), file] as const] : [],
    ),
  );
  const checkpoints = wholeCheckpoints(table.files);
  const newestOf = (versions: number[]): number => versions.reduce((a, b) => Math.max(a, b), -1);
  const latest = newestOf([...commits.keys(), ...checkpoints.keys()]);
  if (latest < 0) throw refuse('its _delta_log has no commit');
  const version = wanted ?? latest;
  if (version > latest) throw refuse(`it has no version ${version}. The latest is ${latest}`);
  const start = newestOf([...checkpoints.keys()].filter((candidate) => candidate <= version));
  const steps = [...(checkpoints.get(start) ?? [])];
  for (let next = start + 1; next <= version; next++) {
    const commit = commits.get(next);
    if (!commit)
      throw refuse(`version ${version} needs commit ${next}, which is not in the log. Choose another version`);
    steps.push(commit);
  }

  // A file with another deletion vector is another entry, so the order within a commit does not matter.
  const keyOf = ({ path, deletionVector: vector }: DataFile): string =>
    JSON.stringify([unescape(path), vector?.storageType, vector?.pathOrInlineDv, vector?.offset]);
  const files = new Map<string, DataFile>();
  let protocol: Action['protocol'];
  let metaData: Action['metaData'];
  for await (const action of withSidecars(table, steps)) {
    protocol = action.protocol ?? protocol;
    metaData = action.metaData ?? metaData;
    if (action.remove) files.delete(keyOf(action.remove));
    if (action.add) files.set(keyOf(action.add), action.add);
  }
  if (!protocol || !metaData) throw refuse('its log has no protocol or no schema');
  return { version, latest, protocol, metaData, files: [...files.values()], commits };
}

/** The log of a table whose rows Assay can read. */
export async function readSnapshot(table: Listing, wanted: number | undefined): Promise<Snapshot> {
  const refuse = refusalOf(table);
  const { version, latest, protocol, metaData, files, commits } = await replayLog(table, wanted);
  if (protocol.minReaderVersion > NEWEST_READER)
    throw refuse(`it needs reader version ${protocol.minReaderVersion}, and Assay knows up to ${NEWEST_READER}`);
  const unknown = (protocol.readerFeatures ?? []).filter((feature) => !KNOWN_FEATURES.includes(feature));
  if (unknown.length > 0)
    throw refuse(`it needs the Delta reader feature ${listed(unknown)}, which Assay does not have`);
  const features = protocol.minReaderVersion === 2 ? ['columnMapping'] : (protocol.readerFeatures ?? []);
  const history: Snapshot['history'] = [];
  for (const commit of [...commits].slice(-LISTED_VERSIONS).reverse()) history.push(await historyEntry(...commit));
  return {
    version,
    facts: { latest, readerVersion: protocol.minReaderVersion, features },
    metaData: features.includes('columnMapping') ? metaData : { ...metaData, configuration: {} },
    files,
    history,
  };
}
