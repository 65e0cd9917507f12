import { buildExpression } from '../../formula/build';
import { findDoubts } from '../../formula/doubts';
import { FormulaError } from '../../formula/errors';
import type { Expression } from '../../formula/expression';
import { Names } from '../../formula/names';
import { FormulaOracle } from '../../formula/oracle';
import { parseFormula } from '../../formula/parse';
import type { LoadContext } from '../context';
import type { ProblemSpec, TermOf } from '../schema';
import { loadColumns } from './columns';
import { commonSettings, type TermDraft } from './context';

type Spec = TermOf<'formula'>;

const MOST_DOUBTS = 5;

function warnOfDoubts(expression: Expression, text: string, context: LoadContext): void {
  for (const { start, end, reason } of findDoubts(expression).slice(0, MOST_DOUBTS)) {
    const part = end - start > 60 ? `${text.slice(start, start + 59)}…` : text.slice(start, end);
    const message = `The formula cannot be shown convex: "${part}" ${reason}. It runs, but no bound is claimed.`;
    context.warn(['f'], message, { within: { start, end } });
  }
}

async function draft(spec: Spec, context: LoadContext, problem: ProblemSpec): Promise<TermDraft> {
  const syntax = parseFormula(spec.f);
  const repeated = spec.variables?.findIndex((name, j, all) => all.indexOf(name) < j) ?? -1;
  if (repeated >= 0) context.refuse(['variables', repeated], 'This name is listed twice. Give each variable its own.');
  const declared = spec.variables ?? (Array.isArray(problem.variables) ? problem.variables : undefined);
  const { names, table, summary } = await loadColumns(
    spec,
    (headings) => new Names(syntax, declared, headings),
    context,
  );
  const build: TermDraft['build'] = (_, { lower, upper }) => {
    // What is convex may depend on the bounds, as x³ does.
    const expression = buildExpression(
      syntax,
      names.scope(table, (j) => [lower[j], upper[j]], context.arena),
    );
    warnOfDoubts(expression, spec.f, context);
    const oracle = new FormulaOracle({ kind: 'formula', expression, table }, context.arena);
    return { kind: 'oracle', oracle, ...commonSettings(spec) };
  };
  return {
    size: { variables: spec.variables?.length ?? names.variables, exact: false },
    names: spec.variables,
    data: summary,
    build,
  };
}

export async function draftFormula(spec: Spec, context: LoadContext, problem: ProblemSpec): Promise<TermDraft> {
  const refuse = (error: unknown): never => {
    if (!(error instanceof FormulaError)) throw error;
    const { message, span, nearest } = error;
    const fix = nearest === undefined ? undefined : { kind: 'rename' as const, to: nearest };
    return context.refuse(['f'], `At character ${span.start + 1}: ${message}`, { within: span, fix });
  };
  const drafted = await draft(spec, context, problem).catch(refuse);
  return {
    ...drafted,
    build(layout, set) {
      try {
        return drafted.build(layout, set);
      } catch (error) {
        return refuse(error);
      }
    },
  };
}
