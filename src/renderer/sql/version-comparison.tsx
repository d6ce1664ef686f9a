import type { ReactNode } from 'react';
import type { SqlFault } from '../../api/sql-faults.ts';
import {
  changeBlocks,
  SIDES,
  summarizeVersions,
  VERSION_NAMES,
  VERSION_VERDICTS,
  type VersionComparison,
} from '../../api/sql-versions.ts';
import { Blocks } from '../ui/blocks.tsx';
import { FaultList } from '../ui/sql-faults.tsx';
import { Verdict } from '../ui/verdict.tsx';

const TONES = {
  same: 'good',
  changes: 'warning',
  failsOn4: 'bad',
  'failsOn3.5': 'warning',
  failsOnBoth: 'bad',
} as const;

interface Props {
  comparison: VersionComparison;
  onUseTryForm(fault: SqlFault): void;
}

export function VersionChanges({ comparison, onUseTryForm }: Props): ReactNode {
  const { verdict, faults } = comparison;
  return (
    <article className="version-changes" aria-label="Spark 3.5 against Spark 4">
      <Verdict tone={TONES[verdict]} title={VERSION_VERDICTS[verdict]}>
        {summarizeVersions(comparison)}
      </Verdict>
      {SIDES.filter((side) => faults[side].length > 0).map((side) => (
        <section key={side}>
          <h3 className="caption">What fails on {VERSION_NAMES[side]}</h3>
          <FaultList faults={faults[side]} onUseTryForm={onUseTryForm} />
        </section>
      ))}
      <Blocks blocks={changeBlocks(comparison)} />
    </article>
  );
}
