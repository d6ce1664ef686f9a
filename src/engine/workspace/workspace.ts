import { basename, join } from 'node:path';
import type { AppEvent } from '../../api/calls.ts';
import type { TablePart, WorkspaceState } from '../../api/dataset.ts';
import { AssayError, toFailure } from '../../api/errors.ts';
import { withoutRepeats } from '../../api/same.ts';
import type { SavedView } from '../../api/saved-view.ts';
import type { OtherFile } from '../../api/table-choices.ts';
import { partsOf } from '../../api/table-part.ts';
import { isUrl } from '../../api/urls.ts';
import { Jobs } from '../jobs/jobs.ts';
import type { ViewRequest } from '../jobs/on-view.ts';
import type { StartWorker } from '../jobs/protocol.ts';
import type { TaskInput, TaskName, TaskOutput } from '../jobs/tasks.ts';
import { admit, labelFor } from '../sources/access.ts';
import { makeScratch, removeFolder, sweepScratch } from '../store/cache.ts';
import type { LoadedStore } from '../store/load.ts';
import { CacheKeeper } from './cache-keeper.ts';
import type { Home } from './home.ts';
import { LastSession } from './last-session.ts';
import { OpenDataset } from './open-dataset.ts';
import { atVersion, type OpenRequest } from './open-request.ts';
import { findOther } from './other-files.ts';
import { QueryHistory } from './query-history.ts';
import { RecentFiles } from './recent-files.ts';
import { rememberedSpecPath } from './specs.ts';

export interface WorkspaceOptions {
  home: Home;
  startWorker: StartWorker;
  /** The folder that Assay is installed in. */
  root: string;
  /** `desktop` keeps its open and recent files on disk. `served` lists only what it was given. `command` does one thing. */
  host: 'desktop' | 'served' | 'command';
}

/** The open datasets and their jobs. It lives in the host's process, and does no heavy work there. */
export class Workspace {
  readonly jobs: Jobs;
  readonly home: Home;
  readonly resources: string;
  readonly samplePath: string;
  readonly queries: QueryHistory;
  readonly cache: CacheKeeper;
  private readonly recent: RecentFiles;
  private readonly session: LastSession;
  private readonly isForWindow: boolean;
  private shownId: string | undefined;
  private readonly datasets = new Map<string, OpenDataset>();
  private readonly listeners = new Set<(event: AppEvent) => void>();
  private nextId = 1;
  private keptResults = 0;

  constructor({ home, startWorker, root, host }: WorkspaceOptions) {
    this.home = home;
    // A packaged app keeps these outside its archive, as real files.
    this.resources = join(root.replace(/\.asar$/, '.asar.unpacked'), 'resources');
    this.samplePath = join(this.resources, 'sample-flights.csv');
    this.recent = new RecentFiles(host === 'desktop' ? home.settings : undefined);
    this.session = new LastSession(host === 'desktop' ? home.settings : undefined);
    this.isForWindow = host !== 'command';
    this.cache = new CacheKeeper(home, () =>
      [...this.datasets.values()].flatMap(({ state, folder }) => [state.path, folder ?? []].flat()),
    );
    this.queries = new QueryHistory(host === 'command' ? undefined : home.settings);
    this.jobs = new Jobs({
      startWorker,
      hasOnePool: host === 'command',
      onChange: (jobs) => this.emit({ type: 'jobs', jobs }),
      onWorkerExit: () => sweepScratch(home.cache),
    });
    sweepScratch(home.cache);
  }

  get state(): WorkspaceState {
    return {
      datasets: [...this.datasets.values()].map((dataset) => dataset.state),
      recent: this.recent.list(),
      shownId: this.shownId,
    };
  }

  /** The files and folders being read, which nothing may write over. */
  get sources(): string[] {
    return [...this.datasets.values()].map((dataset) => dataset.state.path);
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Opens the files that were open when the app last ran. URLs wait for `environment`, which says how to reach them. */
  restoreSession(environment: Promise<void> = Promise.resolve()): void {
    for (const { path, view, isShown } of this.session.list()) {
      const open = (): unknown =>
        this.findOpen(path) ??
        this.open({ ...this.requestFor(admit(path)), savedView: view }, isShown ? 'front' : 'background');
      if (isUrl(path)) void environment.then(open);
      else open();
    }
  }

  /** Notes that the window now shows this dataset. */
  show(id: string): void {
    const dataset = this.datasets.get(id);
    if (dataset) dataset.hasBeenShown = true;
    this.shownId = id;
    this.emit({ type: 'shown' });
    this.noteSession();
  }

  /** Keeps a dataset's view. No event is sent, since the only window that cares is the one that sent it. */
  saveView(id: string, savedView: SavedView): void {
    const dataset = this.dataset(id);
    dataset.state = { ...dataset.state, savedView };
    this.noteSession();
  }

  /** Does some work, and does it again after reading any file whose copy it found damaged. */
  async repairing<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (toFailure(error).code !== 'cacheLost') throw error;
      await Promise.all([...this.datasets.values()].map((dataset) => dataset.repair()));
      return work();
    }
  }

  /** Opens a file that the user chose, with its remembered choices. One that is open already is brought up to date. */
  openFile(path: string): OpenDataset {
    const absolute = admit(path);
    const open = this.findOpen(absolute);
    if (!open) return this.open(this.requestFor(absolute));
    if (open.state.status !== 'loading') open.load();
    this.turnTo(open.state.id);
    return open;
  }

  /** Opens the copy of a file that a page sent, or is still sending. Its spec is kept under `knownAs`. */
  openUpload(path: string, knownAs: string, upload?: OpenRequest['upload']): OpenDataset {
    const open = this.findOpen(path);
    if (open) this.close(open.state.id);
    return this.open({
      ...this.requestFor(path),
      label: basename(path),
      specPath: rememberedSpecPath(this.home.settings, knownAs),
      upload,
      isUpload: true,
    });
  }

  openRecent(path: string): OpenDataset {
    if (!this.recent.list().some((file) => file.path === path))
      throw new AssayError('That file has moved, or is not on the recent list. Open it again.');
    return this.openFile(path);
  }

  /** The window turns to it, unless it is opened in the background. */
  open(request: OpenRequest, place: 'front' | 'background' = 'front'): OpenDataset {
    const id = String(this.nextId++);
    const dataset = new OpenDataset(id, request, {
      jobs: this.jobs,
      cache: this.home.cache,
      capBytes: () => this.cache.capBytes,
      isForWindow: this.isForWindow,
      onChange: () => this.announce(),
      onLoaded: (loaded) => this.onLoaded(loaded),
    });
    this.datasets.set(id, dataset);
    if (!request.isDeferred) dataset.load();
    if (place === 'front') this.turnTo(id);
    return dataset;
  }

  openVersion(id: string, version: number): OpenDataset {
    const {
      request,
      state: { path, spec },
    } = this.dataset(id);
    const open = [...this.datasets.values()].find(
      ({ state }) => state.path === path && state.spec.read.version === version,
    );
    return open ?? this.open(atVersion(request, spec, version), 'background');
  }

  /** Opens the rows that `make` writes into a folder, and gives their id. With an owner, they stay out of the list. */
  async openResult(
    { name, ...request }: Pick<OpenRequest, 'name' | 'ownerId' | 'spec' | 'madeFrom' | 'query'>,
    make: (folder: string) => Promise<LoadedStore>,
  ): Promise<string> {
    const folder = makeScratch(this.home.cache);
    let result: LoadedStore;
    try {
      result = await make(folder);
    } catch (error) {
      removeFolder(folder);
      throw error;
    }
    const dataset = this.open({ path: '', name, label: name, showsHead: false, result, ...request }, 'background');
    await dataset.loading;
    return dataset.state.id;
  }

  /** What these datasets cover of each table that was not loaded whole. */
  partsOf(ids: string[]): TablePart[] {
    return withoutRepeats(ids.flatMap((id) => partsOf(this.dataset(id).state)));
  }

  keepResult(id: string): void {
    if (this.dataset(id).state.ownerId) this.dataset(id).keepAs(`query_${++this.keptResults}`);
    this.turnTo(id);
  }

  findOther(id: string, other: OtherFile): OpenDataset {
    return findOther(this.dataset(id), other, [...this.datasets.values()]);
  }

  /** Another dataset may still be loading, which is worth waiting for. */
  async loadedView(id: string): Promise<ViewRequest> {
    if (this.dataset(id).isDeferred) this.dataset(id).load();
    await this.dataset(id).loading;
    return this.dataset(id).view('whole');
  }

  /** A task on one dataset, listed as its job. Counts need the `whole` of it. */
  runLong<Name extends TaskName>(
    id: string,
    task: Name,
    input: Omit<TaskInput<Name>, keyof ViewRequest> & Partial<ViewRequest>,
    signal: AbortSignal | undefined,
    extent: 'whole' | 'any' = 'whole',
  ): Promise<TaskOutput<Name>> {
    return this.jobs.runLong(id, task, { ...this.dataset(id).view(extent), ...input } as TaskInput<Name>, signal);
  }

  dataset(id: string): OpenDataset {
    const dataset = this.datasets.get(id);
    if (!dataset) throw new AssayError('That file has been closed.', 'cancelled');
    return dataset;
  }

  close(id: string): void {
    for (const result of this.resultsOf(id)) this.close(result);
    this.datasets.get(id)?.close();
    this.datasets.delete(id);
    this.noteSession();
    this.announce();
  }

  async shutDown(): Promise<void> {
    for (const dataset of this.datasets.values()) dataset.close();
    await this.jobs.close();
  }

  resultsOf(ownerId: string): string[] {
    return this.state.datasets.filter((dataset) => dataset.ownerId === ownerId).map(({ id }) => id);
  }

  private findOpen(path: string): OpenDataset | undefined {
    return [...this.datasets.values()].find((dataset) => dataset.state.path === path && !dataset.isDerived);
  }

  private requestFor(path: string): OpenRequest {
    return {
      path,
      name: basename(path),
      label: labelFor(path),
      specPath: rememberedSpecPath(this.home.settings, path),
      showsHead: true,
    };
  }

  private onLoaded({ state: { path, name, bytes, table }, isDerived, isResult }: OpenDataset): void {
    if (!isDerived) this.recent.add({ path, name, bytes });
    this.announce();
    this.noteSession();
    if (!table?.fromCache && !isResult) this.cache.trim();
  }

  private turnTo(id: string): void {
    this.shownId = id;
    this.emit({ type: 'opened', id });
  }

  private noteSession(): void {
    const files = [...this.datasets.values()].filter(({ isDerived, isUpload }) => !isDerived && !isUpload);
    this.session.note(
      files.map(({ state: { id, path, savedView } }) => ({ path, isShown: id === this.shownId, view: savedView })),
    );
  }

  private announce(): void {
    this.emit({ type: 'workspace', workspace: this.state });
  }

  private emit(event: AppEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
