import type { Handlers } from '../../api/calls.ts';
import { AssayError } from '../../api/errors.ts';
import { cellTestOf } from '../../api/rules/condition.ts';
import { conditionOf, describeRule } from '../../api/rules/index.ts';
import { withRule, withTodaysTypes } from '../../api/rules/pinning.ts';
import { noRules, type RuleResult } from '../../api/rules/results.ts';
import { partNotes } from '../../api/table-part.ts';
import { runDryRun } from './dry-run.ts';
import type { Workspace } from './workspace.ts';

export function ruleHandlers(workspace: Workspace): Pick<Handlers, Extract<keyof Handlers, `rules.${string}`>> {
  const runLong = workspace.runLong.bind(workspace);
  return {
    async 'rules.pin'({ id, rule: given }, signal) {
      const dataset = workspace.dataset(id);
      const rule = withTodaysTypes(given, dataset.table('whole').columns);
      // Bounds are typed in, and a bad one must not replace a good rule.
      const { spec } = dataset.state;
      if (cellTestOf(conditionOf(rule))?.kind === 'outside')
        await runLong(id, 'checkRule', { rule, spec, readColumns: [], mismatch: [] }, signal);
      return dataset.changeSpec((latest) => ({ ...latest, rules: withRule(latest.rules, rule) }));
    },
    async 'rules.check'({ id }, signal) {
      const dataset = workspace.dataset(id);
      const { readColumns, mismatch } = dataset.tableWithAllDerived();
      const { spec } = dataset.state;
      if (spec.rules.length === 0) throw noRules();
      const results: RuleResult[] = [];
      for (const rule of spec.rules) {
        const about = { rule: rule.rule, description: describeRule(rule) };
        try {
          const second = 'other' in rule ? workspace.findOther(id, rule.other) : undefined;
          const other = second && (await workspace.loadedView(second.state.id));
          const write = 'into' in rule ? await runDryRun(workspace, { id, ...rule }, signal) : undefined;
          const outcome = await runLong(
            id,
            'checkRule',
            { rule, spec, readColumns, mismatch: mismatch?.problems ?? [], other, write },
            signal,
          );
          const message = [outcome.message, ...(second ? partNotes(second.state) : [])].join(' ');
          results.push({ ...about, status: outcome.passed ? 'passed' : 'failed', ...outcome, message });
        } catch (error) {
          if (!(error instanceof AssayError) || error.code !== 'input') throw error;
          results.push({ ...about, status: 'error', passed: false, message: error.message });
        }
      }
      return { passed: results.every((result) => result.passed), results };
    },
  };
}
