import type { ReactNode } from 'react';
import { host } from '../host/current-host.ts';
import { useDataset } from '../state/dataset.ts';
import { attempt, copy } from '../state/toasts.ts';
import { useWork } from '../state/use-work.ts';
import { CodeBlock } from '../ui/code-block.tsx';
import { Button } from '../ui/controls.tsx';
import { Notice } from '../ui/messages.tsx';
import { Dialog } from '../ui/overlays.tsx';
import { rowsState } from './state.ts';

const COPIED = 'Copied the PySpark for these rows';

/** Code that would give other rows is not copied until the user has seen why. */
export function CopyAsPySpark(): ReactNode {
  const { id } = useDataset();
  const writing = useWork(async (signal) => {
    const answer = await host.call('rows.asPySpark', { id, query: rowsState.get(id).query }, signal);
    if (answer.gaps.length === 0) copy(answer.code, COPIED);
    return answer;
  });
  const { code = '', gaps = [] } = writing.data ?? {};
  const hasCode = /^df = /m.test(code);
  const copyAnyway = (): void => {
    copy(code, COPIED);
    writing.reset();
  };
  const footer = (
    <>
      <span className="muted">df is this table, under its schema.</span>
      <Button look="primary" onClick={copyAnyway}>
        Copy anyway
      </Button>
    </>
  );
  return (
    <>
      <button
        type="button"
        className="link copy-code"
        disabled={writing.isPending}
        onClick={() => attempt(writing.mutateAsync())}
      >
        Copy as PySpark
      </button>
      {gaps.length > 0 && (
        <Dialog
          title="The PySpark differs from the grid"
          width={760}
          footer={hasCode && footer}
          onClose={writing.reset}
        >
          {gaps.map((gap) => (
            <Notice key={gap} tone="warning">
              {gap}
            </Notice>
          ))}
          {hasCode ? (
            <CodeBlock code={code} what="the PySpark" />
          ) : (
            <p className="muted">That leaves nothing to copy.</p>
          )}
        </Dialog>
      )}
    </>
  );
}
