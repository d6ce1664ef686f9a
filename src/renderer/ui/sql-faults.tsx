// Why some Spark SQL gives no answer: the verdict, and then each failing expression with its rows and its remedy.
import type { ReactNode } from 'react';
import { describePosition, expressionOf, isOnRows, onOneLine, type SqlFault } from '../../api/sql-faults.ts';
import { plural } from '../../api/text/counts.ts';
import { DatasetContext, type ShownDataset, useDataset } from '../state/dataset.ts';
import { useWorkspace } from '../state/workspace.ts';
import { Button } from './controls.tsx';
import { RowSetLink } from './count-link.tsx';
import { Verdict } from './verdict.tsx';
import './sql-faults.css';

interface Props {
  faults: SqlFault[];
  onUseTryForm(fault: SqlFault): void;
}

function FailingRows({ fault: { count = 0, rows, error } }: { fault: SqlFault }): ReactNode {
  const shown = useDataset();
  const dataset = useWorkspace((state) => state.datasets.find(({ id }) => id === (rows?.datasetId ?? shown.id)));
  if (!rows || !dataset?.table) return <span className="count">{plural(count, 'row')}</span>;
  return (
    <DatasetContext value={dataset as ShownDataset}>
      <RowSetLink rows={{ id: rows.setId, count }} what={`Rows that fail with ${error}`} isFault>
        {plural(count, 'row')}
        {rows.table && ` of ${rows.table}`}
      </RowSetLink>
    </DatasetContext>
  );
}

export function FaultList({ faults, onUseTryForm }: Props): ReactNode {
  return (
    <ul className="sql-faults" aria-label="What fails">
      {faults.map((fault) => (
        <li key={JSON.stringify([fault.subject, fault.place, fault.error])}>
          <div className="row wraps">
            {expressionOf(fault) && <code>{onOneLine(expressionOf(fault))}</code>}
            <span className="muted spacer">{describePosition(fault)}</span>
            {isOnRows(fault) && <FailingRows fault={fault} />}
          </div>
          <p>
            {fault.error && <span className="error-class">{fault.error}</span>}
            {fault.error ? fault.detail : `Assay does not support ${fault.detail}.`}
          </p>
          {fault.tryForm && (
            <div className="row wraps">
              <Button title={fault.tryForm} onClick={() => onUseTryForm(fault)}>
                Use <code>{onOneLine(fault.tryForm)}</code>
              </Button>
              <span className="muted">for null instead of the error</span>
            </div>
          )}
        </li>
      ))}
    </ul>
  );
}

/** `what` is such as "query". */
export function SqlFaults({ what, actions, ...props }: Props & { what: string; actions?: ReactNode }): ReactNode {
  const isRefusal = props.faults[0].error === null;
  const isOnData = props.faults.some(isOnRows);
  return (
    <div className="sql-failure" role="alert">
      <Verdict
        tone={isRefusal ? 'unknown' : 'bad'}
        title={isRefusal ? `Assay cannot predict this ${what}.` : `This ${what} fails in Spark.`}
        actions={actions}
      >
        {isRefusal
          ? 'Spark may well run it. Assay gives Spark’s answer or none.'
          : isOnData && 'Spark stops at the first bad row. Every row that would fail is counted here.'}
      </Verdict>
      <FaultList {...props} />
    </div>
  );
}
