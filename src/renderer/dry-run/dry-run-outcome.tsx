import type { ReactNode } from 'react';
import type { DryRunResult, WriteProblem } from '../../api/checks/dry-run.ts';
import {
  columnsTable,
  describeDryRun,
  dryRunVerdict,
  ONCE_MENDED,
  outcomeOf,
  partitionsTable,
  rowFacts,
  SEVERITY_LABELS,
  shownExamples,
  sortedProblems,
} from '../../api/dry-run-blocks.ts';
import { plural } from '../../api/text/counts.ts';
import { useDataset } from '../state/dataset.ts';
import { Blocks } from '../ui/blocks.tsx';
import { CodeBlock } from '../ui/code-block.tsx';
import { RowSetLink } from '../ui/count-link.tsx';
import { useOtherDataset } from '../ui/other-dataset.tsx';
import { RowLink } from '../ui/row-link.tsx';
import { Verdict } from '../ui/verdict.tsx';

const TONES = { fails: 'bad', changes: 'warning', unknown: 'unknown', safe: 'good' } as const;

function Problem({ problem }: { problem: WriteProblem }): ReactNode {
  const { severity, message, error, rows } = problem;
  // A problem may be about a nested field, or a column that only the target has.
  const column = useDataset().table.columns.find(({ name }) => name === problem.column)?.name;
  const examples = shownExamples(problem);
  return (
    <li data-severity={severity}>
      <strong>{SEVERITY_LABELS[severity]}</strong>
      <div>
        <p>{message}</p>
        {(error || examples.length > 0) && (
          <p className="row wraps">
            {error && <span className="error-class">{error}</span>}
            {examples.map(({ row, text }) => (
              <span key={row} className="muted">
                Row <RowLink row={row} column={column} />: <code>{text}</code>
              </span>
            ))}
          </p>
        )}
      </div>
      {rows && (
        <RowSetLink rows={rows} column={column} what={`${SEVERITY_LABELS[severity]}${column ? ` in ${column}` : ''}`}>
          {plural(rows.count, 'row')}
        </RowSetLink>
      )}
    </li>
  );
}

export function DryRunOutcome({ result, actions }: { result: DryRunResult; actions: ReactNode }): ReactNode {
  const target = useOtherDataset(result.targetId);
  const { problems, succeeds, schemaAfter, notes, code } = result;
  return (
    <article className="dry-run">
      <Verdict tone={TONES[outcomeOf(result)]} title={dryRunVerdict(result)} actions={actions}>
        {describeDryRun(result)}
      </Verdict>
      {problems.length > 0 && (
        <ul className="write-problems" aria-label="Problems">
          {sortedProblems(result).map((problem) => (
            <Problem key={`${problem.kind} ${problem.message}`} problem={problem} />
          ))}
        </ul>
      )}
      {notes.length > 0 && <p className="muted">{notes.join(' ')}</p>}
      <Blocks blocks={columnsTable(result.columns)} />
      <section>
        <h3 className="caption">{succeeds === false ? ONCE_MENDED : 'What it would write'}</h3>
        <Blocks blocks={[rowFacts(result)]} other={target} />
      </section>
      <Blocks blocks={partitionsTable(result)} />
      {schemaAfter && (
        <section>
          <h3 className="caption">The schema afterwards</h3>
          <CodeBlock code={schemaAfter} what="the schema" />
        </section>
      )}
      {code && (
        <section>
          <h3 className="caption">The write in PySpark</h3>
          <CodeBlock code={code} what="the write" />
        </section>
      )}
    </article>
  );
}
