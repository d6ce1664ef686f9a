import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Dataset, Table } from '../../api/dataset.ts';
import { AssayError, cancelled, toFailure } from '../../api/errors.ts';
import { same } from '../../api/same.ts';
import { sessionOf } from '../../api/spark.ts';
import { emptySpec, type Spec, withoutChecks } from '../../api/spec.ts';
import type { OtherFile } from '../../api/table-choices.ts';
import type { ViewRequest } from '../jobs/on-view.ts';
import { removeFolder } from '../store/cache.ts';
import { STORE_FILE, type StoreMeta } from '../store/layout.ts';
import type { LoadedStore, LoadRequest } from '../store/load.ts';
import { DatasetLoader, type LoadContext } from './dataset-loader.ts';
import { asWholeDocument, isAboutEnvelope, keepingRecords, namesInSpec } from './envelope-names.ts';
import { followInDerived, followRenames } from './follow-renames.ts';
import type { OpenRequest } from './open-request.ts';
import { watchSource } from './source-watch.ts';
import { checksOf } from './spec-changes.ts';
import { type Direction, SpecHistory } from './spec-history.ts';
import { RememberedSpec } from './specs.ts';
import { TableMaker } from './table-maker.ts';

export interface DatasetContext extends LoadContext {
  onChange(): void;
  onLoaded(dataset: OpenDataset): void;
}

/** One open file: its spec, its store, and the loading that leads from one to the other. */
export class OpenDataset {
  state: Dataset;
  /** Resolves when the latest load has ended, however it ended. */
  loading: Promise<void> = Promise.resolve();
  /** A window has shown this dataset at least once. */
  hasBeenShown = false;
  readonly request: OpenRequest;
  private readonly context: DatasetContext;
  private readonly tables: TableMaker;
  private readonly loader: DatasetLoader;
  private readonly remembered: RememberedSpec | undefined;
  private readonly history = new SpecHistory();
  private currentLoad = new AbortController();
  private store: LoadedStore | undefined;
  private headFolder: string | undefined;
  private hasSpec: boolean;
  /** Each change of table or spec starts from the one before it. */
  private changes: Promise<unknown> = Promise.resolve();

  constructor(id: string, request: OpenRequest, context: DatasetContext) {
    this.request = request;
    this.context = context;
    this.tables = new TableMaker(context.jobs, id);
    this.remembered = request.specPath ? new RememberedSpec(request.specPath) : undefined;
    this.hasSpec = !request.specPath;
    this.loader = new DatasetLoader(this, context);
    this.state = {
      id,
      name: request.name,
      path: request.path,
      bytes: 0,
      status: 'loading',
      spec: request.spec ?? emptySpec(),
      uploadId: request.upload?.id,
      ownerId: request.ownerId,
      madeFrom: request.madeFrom,
      sparkTypes: request.result?.sparkTypes,
      savedView: request.savedView,
    };
  }

  get folder(): string | undefined {
    return this.store?.folder;
  }

  get loadRequest(): LoadRequest {
    const { path, label, cache = this.context.cache } = this.request;
    return { path, label, cache, read: this.state.spec.read };
  }

  /** What is known of the whole table. A head knows only of its own rows, and an outline of them all. */
  get wholeMeta(): StoreMeta | undefined {
    const { store, request, state } = this;
    if (!store || !state.table) return undefined;
    if (request.firstRows === undefined && state.status !== 'ready') return undefined;
    return { ...store.meta, rowCount: store.totalRows ?? store.meta.rowCount };
  }

  /** `whole` is for counts, which must cover every row. */
  table(extent: 'whole' | 'any'): Table {
    const { table, error, name } = this.state;
    if (!table || (extent === 'whole' && table.partial))
      throw new AssayError(
        error ?? `${name} ${this.state.report ? 'is a report, and has no rows' : 'is not fully loaded'}.`,
      );
    return table;
  }

  /** Refuses if a derived column could not be made, since a check or an export must not pass over one. */
  tableWithAllDerived(): Table {
    const table = this.table('whole');
    const problem = table.derivedProblems.find(Boolean);
    if (problem) throw new AssayError(problem);
    return table;
  }

  /** What a worker needs to open the dataset. `read` leaves out the derived columns. */
  view(extent: 'whole' | 'any', which: 'read' | 'all' = 'all'): ViewRequest {
    const { columns, readColumns } = this.table(extent);
    return {
      columns: which === 'read' ? readColumns : columns,
      folder: this.folder as string,
      spark: sessionOf(this.state.spec.spark),
    };
  }

  get isDerived(): boolean {
    return !this.request.specPath;
  }

  get isResult(): boolean {
    return !!this.request.result;
  }

  get isUpload(): boolean {
    return !!this.request.isUpload;
  }

  get isDeferred(): boolean {
    return !!this.request.isDeferred;
  }

  get standsFor(): OtherFile | undefined {
    return this.request.standsFor;
  }

  /** Takes a result from the dataset that it was shown in. */
  keepAs(name: string): void {
    this.update({ name, ownerId: undefined });
  }

  load(): void {
    this.request.isDeferred = false;
    this.currentLoad.abort();
    this.currentLoad = new AbortController();
    const { signal } = this.currentLoad;
    this.update({
      status: 'loading',
      error: undefined,
      report: undefined,
      isTooWide: undefined,
      isTooLarge: undefined,
      onDisk: undefined,
    });
    this.loading = this.loadStores(signal)
      .catch((error) => (toFailure(error).code === 'cacheLost' ? this.loadStores(signal) : Promise.reject(error)))
      .catch((error) => {
        if (signal.aborted) return;
        const { code, message } = toFailure(error);
        if (code === 'cancelled')
          this.update({ status: 'cancelled', table: this.state.table?.partial ? this.state.table : undefined });
        else
          this.update({
            status: 'failed',
            error: message,
            isTooWide: code === 'tooWide',
            isTooLarge: code === 'tooLarge',
            table: undefined,
          });
      });
  }

  loadAnyway(): void {
    this.loader.insist();
    this.load();
  }

  /** Reads the file again if its copy has gone from the cache. */
  repair(): Promise<void> {
    if (
      this.state.status === 'ready' &&
      this.state.table &&
      !this.isResult &&
      !existsSync(join(this.folder as string, STORE_FILE))
    ) {
      this.update({ warning: 'The cached copy of this file was damaged or removed, so the file was read again.' });
      this.load();
    }
    return this.loading;
  }

  step(direction: Direction): Promise<Dataset> {
    return this.changeSpec((spec) => this.history.reach(spec, direction), direction);
  }

  /** A change that cannot be applied is refused whole, and the spec stays as it was. */
  changeSpec(change: (spec: Spec) => Spec, direction?: Direction): Promise<Dataset> {
    return this.inTurn(async () => {
      if (!this.hasSpec) throw new AssayError(this.state.error ?? 'The spec is still being read.');
      const { table, spec: old, status } = this.state;
      const latest = this.remembered?.latest(old) ?? old;
      const spec = direction ? change(latest) : keepingRecords(change(latest), latest, table?.dialect);
      const commit = (final: Spec, changes: Partial<Dataset> = {}): void => {
        this.history.record(latest, spec, direction);
        this.update({ ...changes, ...this.history.state, spec: final, warning: this.remember(final) });
      };
      if (this.isResult && !same(spec.read, old.read))
        throw new AssayError(
          'These rows are in no file, so there is no other way to read them. Export them, and open that.',
        );
      if (!table || !this.store || !same(spec.read, old.read)) {
        commit(spec);
        if (status !== 'loading' || !same(spec.read, old.read)) this.load();
      } else if (same(withoutChecks(spec), withoutChecks(old))) {
        commit(spec);
      } else {
        const schema = await this.tables.resolve(this.store, spec);
        const followed = same(spec.derived, old.derived)
          ? followInDerived(spec, table.readColumns, schema.columns)
          : spec;
        const next = await this.tables.tableOf(this.store, followed, schema);
        const keepsChecks = same({ ...spec, ...checksOf(old) }, spec);
        commit(keepsChecks ? followRenames(followed, table, next) : followed, { table: next });
      }
      return this.state;
    });
  }

  close(): void {
    this.currentLoad.abort();
    this.context.jobs.cancelAllOf(this.state.id);
    for (const folder of [this.headFolder, this.request.result?.folder]) if (folder) removeFolder(folder);
  }

  private async loadStores(signal: AbortSignal): Promise<void> {
    if (this.remembered && !this.hasSpec) this.update(this.remembered.recall());
    this.hasSpec = true;
    let store = await this.loader.load(signal);
    const { spec } = this.state;
    if (store && isAboutEnvelope(namesInSpec(spec), spec, store.meta.dialect, store.meta.names)) {
      this.update({ spec: asWholeDocument(spec) });
      store = await this.loader.load(signal);
    }
    if (store) {
      await this.tables.inferAhead(store, this.state.spec, signal);
      await this.adopt(store, signal);
      this.watch(store, signal);
    }
    if (this.state.status === 'ready') this.context.onLoaded(this);
  }

  /** Gives the head that is on show the row count of the whole table. */
  showTotal(head: LoadedStore, totalRows: number | undefined): Promise<void> {
    head.totalRows = totalRows;
    return this.inTurn(async () => {
      const { table } = this.state;
      if (table && this.store === head) this.update({ table: { ...table, totalRows } });
    });
  }

  /** Shows a store, under the spec. */
  adopt(store: LoadedStore, signal: AbortSignal): Promise<void> {
    return this.inTurn(async () => {
      const { spec } = this.state;
      const table = await this.tables.tableOf(store, spec, await this.tables.resolve(store, spec, signal), signal);
      if (signal.aborted) throw cancelled();
      const oldHead = this.headFolder;
      this.store = store;
      this.headFolder = store.partial ? store.folder : undefined;
      this.update({ table, bytes: store.bytes, status: store.partial ? 'loading' : 'ready' });
      // After any page that was already asked of it.
      if (oldHead) void this.context.jobs.runShort('removeFolder', oldHead).catch(() => removeFolder(oldHead));
    });
  }

  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.changes.then(change);
    this.changes = result.catch(() => {});
    return result;
  }

  /** Saves the spec for the next time that the file is opened. If that fails, it gives a warning. */
  private remember(spec: Spec): string | undefined {
    try {
      this.remembered?.remember(spec);
      return undefined;
    } catch (error) {
      return `Your choices apply, but will not be remembered. ${toFailure(error).message}`;
    }
  }

  private watch({ meta }: LoadedStore, signal: AbortSignal): void {
    const { jobs, isForWindow } = this.context;
    if (!isForWindow || this.isResult || this.isUpload || this.state.spec.read.version !== undefined) return;
    void watchSource({
      meta,
      signal,
      stampFolder: () => jobs.runLong(this.state.id, 'folderStamp', this.loadRequest),
      onLook: (onDisk) => onDisk !== this.state.onDisk && this.update({ onDisk }),
    });
  }

  update(changes: Partial<Dataset>): void {
    this.state = { ...this.state, ...changes };
    this.context.onChange();
  }
}
