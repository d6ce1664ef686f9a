import type { WriteOptions } from '../../api/checks/dry-run.ts';
import { viewState } from '../state/view-state.ts';

/** In place of the id of a table. */
export const PASTED = 'pasted';

export interface ShownWrite extends WriteOptions {
  into: { id: string } | { ddl: string };
}

/** The form's choices outlast the view, since each count leads away from it. No `targetId` means the likely table. */
export interface Draft extends Partial<WriteOptions> {
  targetId?: string;
  ddl?: string;
}

export const dryRunState = viewState<{ draft: Draft; write?: ShownWrite }>({ draft: {} });
