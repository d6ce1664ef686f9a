import { Pencil, Pin, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { describeRule, type Rule } from '../../api/rules/index.ts';
import { type RuleResult, rulesVerdict } from '../../api/rules/results.ts';
import { saveSpec, specFileName } from '../schema/spec-file.ts';
import { updateSpec, useAnswer, useDataset } from '../state/dataset.ts';
import { attempt } from '../state/toasts.ts';
import { useWorkspace } from '../state/workspace.ts';
import { CodeBlock } from '../ui/code-block.tsx';
import { Button, IconButton } from '../ui/controls.tsx';
import { RowSetLink } from '../ui/count-link.tsx';
import { Answer, Placeholder } from '../ui/messages.tsx';
import { Verdict } from '../ui/verdict.tsx';
import { isEditable, RuleForm } from './rule-form.tsx';
import { RuleStatus } from './rule-status.tsx';
import './rules.css';

/** A name that starts with a dash would be taken for an option. */
const forShell = (name: string): string => (/^\w[\w.-]*$/.test(name) ? name : `'./${name.replaceAll("'", "'\\''")}'`);

function RuleRow({ rule, result, onEdit }: { rule: Rule; result?: RuleResult; onEdit(): void }): ReactNode {
  const { id, spec } = useDataset();
  const description = describeRule(rule);
  return (
    <li data-status={result?.status} aria-label={description}>
      <RuleStatus status={result?.status} />
      <div>
        <strong>{description}</strong>
        <p className="muted">
          {result?.message}{' '}
          {result?.rows && (
            <RowSetLink
              rows={result.rows}
              column={'column' in rule ? rule.column : undefined}
              what={`Against the rule “${description}”`}
            >
              Show the rows
            </RowSetLink>
          )}
        </p>
      </div>
      {isEditable(rule) && <IconButton icon={Pencil} label={`Change ${description}`} onClick={onEdit} />}
      <IconButton
        icon={X}
        label={`Unpin ${description}`}
        onClick={() => attempt(updateSpec(id, { rules: spec.rules.filter((other) => other !== rule) }))}
      />
    </li>
  );
}

export function RulesView(): ReactNode {
  const dataset = useDataset();
  const { rules } = dataset.spec;
  const [editing, setEditing] = useState<Rule>();
  const revisions = useWorkspace((state) => state.datasets.map(({ table }) => table?.revision).join());
  const check = useAnswer('rules.check', rules.length > 0 ? {} : undefined, {
    dependsOn: [rules, rules.some((rule) => 'other' in rule || 'into' in rule) && revisions],
  });
  return (
    <div className="check-layout">
      <RuleForm key={JSON.stringify(editing)} start={editing} onChanged={() => setEditing(undefined)} />
      <div className="check-result">
        {rules.length === 0 ? (
          <Placeholder icon={Pin} title="What must be true of tomorrow’s file?">
            Pin rules here, or from any result. Saved in the spec, they let “assay check” stop a pipeline before a bad
            file gets in.
          </Placeholder>
        ) : (
          <article>
            <Answer query={check} waiting="Checking every row…">
              {(result) => (
                <Verdict tone={result.passed ? 'good' : 'bad'} title={rulesVerdict(result)}>
                  Each is checked on every row.
                </Verdict>
              )}
            </Answer>
            <ul className="rule-list" aria-label="Rules">
              {rules.map((rule, index) => (
                <RuleRow
                  key={JSON.stringify(rule)}
                  rule={rule}
                  result={check.data?.results[index]}
                  onEdit={() => setEditing(rule)}
                />
              ))}
            </ul>
            {dataset.table.dialect.format !== 'result' && (
              <section>
                <h3 className="caption">To run them in CI, save the spec and add this step. It exits 1 on a fault.</h3>
                <CodeBlock
                  what="the command"
                  code={`assay check ${forShell(dataset.name)} --spec ${forShell(specFileName(dataset))} --out junit.xml`}
                />
                <p>
                  <Button onClick={() => attempt(saveSpec(dataset))}>Save spec…</Button>
                </p>
              </section>
            )}
          </article>
        )}
      </div>
    </div>
  );
}
