import type { Dataset, TablePart } from '../../api/dataset.ts';
import { AssayError } from '../../api/errors.ts';
import type { SavedView } from '../../api/saved-view.ts';
import { emptySpec, type Spec, withoutChecks } from '../../api/spec.ts';
import type { OtherFile } from '../../api/table-choices.ts';
import type { LoadedStore } from '../store/load.ts';

export interface OpenRequest {
  path: string;
  name: string;
  /** What messages call the file. */
  label: string;
  /** Where its choices are remembered. Without it they last as long as the dataset, and start from `spec`. */
  specPath?: string;
  spec?: Spec;
  /** Show the head of the file while the rest loads. */
  showsHead: boolean;
  /** Stop before a load that is too large, as a dataset that shows its head always does. */
  checksSize?: boolean;
  /** Only the schema, the details and this many rows will be asked for, so the table may stay partial. */
  firstRows?: number;
  /** For a file that is still being uploaded: only its head is at `headPath` until `arrival` resolves. */
  upload?: { id: string; headPath: string; arrival: Promise<void> };
  /** In place of the usual cache, for input that will never be seen again. */
  cache?: string;
  /** The path is a copy, in the cache, of a file that a page sent. */
  isUpload?: boolean;
  /** The second file of a spec that this dataset was opened to stand for. */
  standsFor?: OtherFile;
  /** It is not loaded until something asks for its rows, which a dry run never does. */
  isDeferred?: boolean;
  /** In place of a file: rows that a query or a check made. They go when the dataset is closed. */
  result?: LoadedStore & Pick<Dataset, 'sparkTypes'>;
  /** For a result of Spark SQL: the query, and the tables that it names. */
  query?: { text: string; tables: string[] };
  madeFrom?: TablePart[];
  ownerId?: string;
  savedView?: SavedView;
}

/** A request for an earlier version of the same Delta table, under the same choices. */
export function atVersion({ path, label, name }: OpenRequest, spec: Spec, version: number): OpenRequest {
  return {
    path,
    label,
    name: `${name.replace(/, version \d+$/, '')}, version ${version}`,
    showsHead: false,
    spec: { ...withoutChecks(spec), read: { ...spec.read, version } },
  };
}

/** A dataset made from another. It starts with that one's read options, and its choices are not remembered. */
export function explodedBy(
  { path, label, name, isUpload, result }: OpenRequest,
  { read, spark, nullMarkers }: Spec,
  column: string,
): OpenRequest {
  if (result) throw new AssayError('Only a file can be exploded. Export these rows as JSON Lines, and open that.');
  const reshape = [...(read.reshape ?? []), { op: 'explode' as const, column }];
  return {
    path,
    label,
    name: `${name} › ${column}`,
    isUpload,
    showsHead: true,
    spec: { ...emptySpec(), spark, nullMarkers, read: { ...read, reshape } },
  };
}
