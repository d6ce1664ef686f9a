import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { ReportFormat } from '../../api/calls.ts';
import { baseNameOf } from '../../api/sql-names.ts';
import { nameOfOther } from '../../api/table-choices.ts';
import { plural } from '../../api/text/counts.ts';
import { filesNamedBy } from '../../api/write-request.ts';
import { host } from '../host/current-host.ts';
import { useDataset } from '../state/dataset.ts';
import { save } from '../state/toasts.ts';
import { useWork } from '../state/use-work.ts';
import { Switch } from '../ui/controls.tsx';
import { Notice } from '../ui/messages.tsx';
import { closeExport, ExportFrame } from './export-frame.tsx';
import { FormatChoice } from './format-choice.tsx';

type Format = ReportFormat | 'pdf';

const FORMATS: [Format, string, string][] = [
  ['html', 'HTML', 'One self-contained page, with charts'],
  ['pdf', 'PDF', 'The same page, to print or attach'],
  ['md', 'Markdown', 'For a pull request or a wiki'],
  ['json', 'JSON', 'Every figure, for a program to read'],
];

export function ExportReport(): ReactNode {
  const { id, name, spec, table } = useDataset();
  const [format, setFormat] = useState<Format>('html');
  const [leavesOutValues, setLeavesOutValues] = useState(false);
  const exporting = useWork(async (signal) => {
    // The desktop host prints the HTML when the name ends in .pdf.
    const text = await host.call(
      'report.render',
      { id, format: format === 'pdf' ? 'html' : format, values: !leavesOutValues },
      signal,
    );
    if (await save(`${baseNameOf(name)}-report.${format}`, text)) closeExport(id);
  });
  const missing = useQuery({
    queryKey: ['missing files', id],
    gcTime: 0,
    async queryFn() {
      const others = filesNamedBy([...spec.checks, ...spec.rules]);
      const names = await Promise.all(
        others.map((other) =>
          host.call('dataset.findOther', { id, other }).then(
            () => [],
            () => nameOfOther(other),
          ),
        ),
      );
      return [...new Set(names.flat())];
    },
  }).data;
  const counts = {
    column: table.columns.length,
    key: spec.keys.length,
    cast: spec.casts.length,
    'other check': spec.checks.length,
    rule: spec.rules.length,
  };
  return (
    <ExportFrame work={exporting}>
      <p className="muted">
        The findings, the schema,{' '}
        {Object.entries(counts)
          .map(([noun, count]) => plural(count, noun))
          .join(', ')}{' '}
        and {plural(table.malformedRows, 'malformed row')}. Keys and casts join the report when you check them, and
        anything else with “Add to report”.
      </p>
      {missing && missing.length > 0 && (
        <Notice tone="warning">Not open, so the checks that need them will be left out: {missing.join('; ')}.</Notice>
      )}
      <FormatChoice
        formats={FORMATS.filter(([each]) => each !== 'pdf' || host.isDesktop)}
        value={format}
        onChange={setFormat}
      />
      <div>
        <Switch label="Leave out cell values" checked={leavesOutValues} onChange={setLeavesOutValues} />
        <p className="muted switch-hint">
          For sharing. Names, types and counts stay; ranges, means, top values and examples go.
        </p>
      </div>
    </ExportFrame>
  );
}
