import type { Column } from '../../api/column.ts';
import { Lens } from '../schema/lens.ts';
import { type TimeZone, UTC } from '../schema/time-zone.ts';
import type { StoreView, TypedView } from '../store/typed-view.ts';

export const holdsInstants = ({ store: { meta } }: StoreView, column: Column): boolean =>
  meta.dialect.format !== 'result' && /\btimestamp($|[,> ])/.test(meta.types?.[column.source ?? -1] ?? '');

/** Spark reads a time with no offset in the session's zone. One that the source holds as an instant is stored in UTC. */
export const sessionZone = (view: StoreView, column: Column, zone: TimeZone): TimeZone =>
  holdsInstants(view, column) ? UTC : zone;

export const sessionLens = (view: StoreView, column: Column, zone: TimeZone): Lens =>
  new Lens(column, sessionZone(view, column, zone));

/** A warning for a result that takes timestamps in UTC, as the grid does, when the session has another zone. */
export const zoneNote = ({ spark: { zone } }: TypedView, columns: Column[]): string[] =>
  zone !== 'UTC' && columns.some(({ type }) => type === 'timestamp')
    ? [`Timestamps are taken here as the grid shows them, in UTC. In ${zone}, Spark may see other times.`]
    : [];
