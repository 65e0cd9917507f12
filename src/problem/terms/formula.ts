import type { Range } from '../../formula/atoms';
import { buildExpression } from '../../formula/build';
import { findDoubts } from '../../formula/doubts';
import { FormulaError } from '../../formula/errors';
import type { Expression } from '../../formula/expression';
import { FormulaOracle } from '../../formula/oracle';
import { parseFormula } from '../../formula/parse';
import { Names } from '../../formula/names';
import type { ConstraintSpec, ProblemSpec, TermOf } from '../schema';
import { loadColumns } from './columns';
import { commonSettings, type TermContext, type TermDraft } from './context';

type Spec = TermOf<'formula'>;

const MOST_DOUBTS = 5;

/** What the constraint tells of one variable. */
function rangeOn(constraint: ConstraintSpec | undefined, j: number): Range {
  if (constraint?.type === 'nonnegative' || constraint?.type === 'simplex') return [0, Infinity];
  if (constraint?.type !== 'box') return [-Infinity, Infinity];
  const [lower, upper] = [constraint.lower, constraint.upper].map((side) =>
    typeof side === 'number' ? side : side?.[j],
  );
  return [lower ?? -Infinity, upper ?? Infinity];
}

function warnOfDoubts(expression: Expression, text: string, context: TermContext): void {
  for (const { start, end, reason } of findDoubts(expression).slice(0, MOST_DOUBTS)) {
    const part = end - start > 60 ? `${text.slice(start, start + 59)}…` : text.slice(start, end);
    const message = `The formula cannot be shown convex: "${part}" ${reason}. It runs, but no bound is claimed.`;
    context.warn(['f'], message, { within: { start, end } });
  }
}

async function draft(spec: Spec, context: TermContext, problem: ProblemSpec): Promise<TermDraft> {
  const syntax = parseFormula(spec.f);
  const repeated = spec.variables?.findIndex((name, j, all) => all.indexOf(name) < j) ?? -1;
  if (repeated >= 0) context.refuse(['variables', repeated], 'This name is listed twice. Give each variable its own.');
  const declared = spec.variables ?? (Array.isArray(problem.variables) ? problem.variables : undefined);
  const { names, table, summary } = await loadColumns(
    spec,
    (headings) => new Names(syntax, declared, headings),
    context,
  );
  const scope = names.scope(table, (j) => rangeOn(problem.constraint, j), context.arena);
  const expression = buildExpression(syntax, scope);
  warnOfDoubts(expression, spec.f, context);
  const oracle = new FormulaOracle({ kind: 'formula', expression, table }, context.arena);
  return {
    size: { variables: spec.variables?.length ?? names.variables, exact: false },
    names: spec.variables,
    data: summary,
    build: () => ({ kind: 'oracle', oracle, ...commonSettings(spec) }),
  };
}

export async function draftFormula(spec: Spec, context: TermContext, problem: ProblemSpec): Promise<TermDraft> {
  try {
    return await draft(spec, context, problem);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const { message, span, nearest } = error;
    const fix = nearest === undefined ? undefined : { kind: 'rename' as const, to: nearest };
    return context.refuse(['f'], `At character ${span.start + 1}: ${message}`, { within: span, fix });
  }
}
