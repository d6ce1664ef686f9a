import type { FunctionComponent, ReactNode } from 'react';
import type { Tab } from '../../api/saved-view.ts';
import type { Spec } from '../../api/spec.ts';
import { AsSparkView } from '../as-spark/as-spark-view.tsx';
import { CastView } from '../cast/cast-view.tsx';
import { TypedValues } from '../cast/typed-values.tsx';
import { CompareView } from '../compare/compare-view.tsx';
import { ConformView } from '../conform/conform-view.tsx';
import { DryRunView } from '../dry-run/dry-run-view.tsx';
import { FindingsView } from '../findings/findings-view.tsx';
import { GroupView } from '../group/group-view.tsx';
import { groupItem } from '../group/state.ts';
import { JoinView } from '../join/join-view.tsx';
import { ProfileView } from '../profile/profile-view.tsx';
import { profileItem } from '../profile/state.ts';
import { RangeView } from '../range/range-view.tsx';
import type { ColumnItem } from '../rows/column-items.ts';
import { RowsView } from '../rows/rows-view.tsx';
import { RulesView } from '../rules/rules-view.tsx';
import { SchemaView } from '../schema/schema-view.tsx';
import { SqlView } from '../sql/sql-view.tsx';
import { UniqueView } from '../unique/unique-view.tsx';
import { wordsItem } from '../words/state.ts';
import { WordsView } from '../words/words-view.tsx';
import { type PageName, showPage } from './state.ts';

export interface Page {
  tab: Tab;
  /** Its button in the tab's toolbar. A page with no label is reached by a command or from another page. */
  label?: string | ((spec: Spec) => string);
  View: FunctionComponent<{ switcher: ReactNode }>;
  /** The view puts `switcher`, the buttons for the tab's pages, in a toolbar of its own. */
  hasToolbar?: boolean;
  columnItem?: ColumnItem;
}

const rulesLabel = ({ rules }: Spec): string => (rules.length > 0 ? `Your rules (${rules.length})` : 'Your rules');

/**
 * Every check's page, and the few other pages. A tab opens on its first. A check's commands show its page, unless
 * another page has the command's name.
 */
export const PAGES: Record<PageName, Page> = {
  rows: { tab: 'rows', View: RowsView as FunctionComponent },
  profile: { tab: 'columns', label: 'Profile', View: ProfileView, hasToolbar: true, columnItem: profileItem },
  group: { tab: 'columns', label: 'Group by', View: GroupView, columnItem: groupItem },
  words: { tab: 'columns', label: 'Words', View: WordsView, columnItem: wordsItem },
  findings: { tab: 'findings', label: 'What would go wrong', View: FindingsView },
  asSpark: { tab: 'findings', label: 'As Spark reads it', View: AsSparkView },
  rules: { tab: 'findings', label: rulesLabel, View: RulesView },
  schema: { tab: 'schema', View: SchemaView },
  conform: { tab: 'schema', View: ConformView },
  unique: { tab: 'keys', View: UniqueView },
  keys: { tab: 'keys', View: UniqueView },
  cast: { tab: 'casts', label: 'A column', View: CastView },
  typedValues: { tab: 'casts', label: 'Values typed in', View: TypedValues },
  range: { tab: 'casts', label: 'A range filter', View: RangeView },
  compare: { tab: 'compare', label: 'Two snapshots', View: CompareView },
  join: { tab: 'compare', label: 'A join', View: JoinView },
  dryRun: { tab: 'compare', label: 'A write', View: DryRunView },
  sql: { tab: 'sql', View: SqlView },
};

const NAMES = Object.keys(PAGES) as PageName[];

/** Views that were saved by version 0.1.0 may have these names. */
const FORMER_NAMES: Record<string, PageName> = { groups: 'group', values: 'typedValues' };

export const pagesOf = (tab: Tab): PageName[] => NAMES.filter((name) => PAGES[name].tab === tab);

/** A name that the tab does not have gives its first page. */
export const pageNamed = (tab: Tab, wanted = ''): PageName =>
  pagesOf(tab).find((name) => name === wanted || name === FORMER_NAMES[wanted]) ?? pagesOf(tab)[0];

export const openPage = (id: string, name: PageName): void => showPage(id, PAGES[name].tab, name);

export const COLUMN_ITEMS = NAMES.flatMap((name): ColumnItem | [] => {
  const item = PAGES[name].columnItem;
  if (!item) return [];
  return {
    ...item,
    pick(id, column) {
      item.pick(id, column);
      openPage(id, name);
    },
  };
});
