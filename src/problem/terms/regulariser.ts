import { regulariserNamed } from '../../core/functions';
import type { RegulariserTerm } from '../../core/problem';
import type { LoadContext } from '../context';
import type { KeyPath } from '../errors';
import { isList } from '../schema/common';
import type { RegulariserSpec } from '../schema/terms';
import { commonSettings, type Layout, type TermDraft } from './context';

/** A vector with 0 for an intercept, from a list that has an entry for it or not. */
function onCovered(given: number | ArrayLike<number>, key: string, layout: Layout, context: LoadContext): Float64Array {
  const { variables, intercept } = layout;
  const covered = variables - Number(intercept);
  const vector = context.arena.f64(variables);
  if (typeof given === 'number') return vector.fill(given, 0, covered);
  if (given.length !== covered && given.length !== variables) {
    context.refuse(
      [key],
      `This has ${given.length} entries, but the term covers ${covered} variables. Give one for each.`,
    );
  }
  vector.set(Array.from(given).slice(0, covered));
  return vector;
}

function refuseIntercept(found: number[], path: KeyPath, { variables, intercept }: Layout, context: LoadContext): void {
  if (intercept && found.includes(variables - 1))
    context.refuse(path, 'The intercept is never regularised. Remove it here.');
}

/** The factors that are given by name, with 1 for the rest. `alike` gives the variables that share a factor with one. */
function namedFactors(
  given: Record<string, number>,
  alike: (j: number, path: KeyPath) => number[],
  layout: Layout,
  context: LoadContext,
): Float64Array {
  const factors = onCovered(1, 'factors', layout, context);
  const namedBy = new Map<number, string>();
  for (const [name, factor] of Object.entries(given)) {
    const path = ['factors', name];
    const found = layout.finder.find(name, path, context, true);
    if (factor > 0) refuseIntercept(found, path, layout, context);
    for (const j of found.flatMap((member) => alike(member, path))) {
      if (namedBy.has(j) && factors[j] !== factor) {
        context.refuse(path, `"${namedBy.get(j)}" gives "${layout.finder.names[j]}" another factor. Keep one of them.`);
      }
      namedBy.set(j, name);
      factors[j] = factor;
    }
  }
  return factors;
}

function factorsByVariable({ factors }: RegulariserSpec, layout: Layout, context: LoadContext): Float64Array | null {
  if (!factors) return null;
  return isList(factors)
    ? onCovered(factors as ArrayLike<number>, 'factors', layout, context)
    : namedFactors(factors, (j) => [j], layout, context);
}

/** Without `groups`, each column of the data is one: a variable, or all the indicators of a text column. */
function groupsFrom({ groups }: RegulariserSpec, layout: Layout, context: LoadContext): number[][] {
  const { finder, variables, intercept } = layout;
  if (!groups) {
    const ofColumn = new Map(finder.indicators.flatMap(({ variables }) => variables.map((j) => [j, variables])));
    const all = Array.from({ length: variables - Number(intercept) }, (_, j) => ofColumn.get(j) ?? [j]);
    return [...new Set(all)];
  }
  const taken = new Set<number>();
  return groups.map((refs, g) => {
    const group = finder.findAll(refs, ['groups', g], context, taken);
    refuseIntercept(group, ['groups', g], layout, context);
    return group.sort((a, b) => a - b);
  });
}

function groupsAndFactors(
  spec: RegulariserSpec,
  layout: Layout,
  context: LoadContext,
): Pick<RegulariserTerm, 'groups' | 'factors'> {
  const { factors: given } = spec;
  const groups = groupsFrom(spec, layout, context);
  const groupOf = new Map(groups.flatMap((group) => group.map((j) => [j, group])));
  const alike = (j: number, path: KeyPath): number[] => {
    if (layout.intercept && j === layout.variables - 1) return [];
    const message = `"${layout.finder.names[j]}" is in no group. Add it to one, or remove it here.`;
    return groupOf.get(j) ?? context.refuse(path, message);
  };
  const list = isList(given) ? (given as ArrayLike<number>) : undefined;
  if (list && list.length !== groups.length) {
    context.refuse(
      ['factors'],
      `This has ${list.length} entries, but there are ${groups.length} groups. Give one for each.`,
    );
  }
  const factors = namedFactors(list ? {} : ((given as Record<string, number>) ?? {}), alike, layout, context);
  factors.forEach((_, j) => groupOf.has(j) || (factors[j] = 0));
  if (list) groups.forEach((group, g) => group.forEach((j) => (factors[j] = list[g])));
  return { groups, factors };
}

export function draftRegulariser(spec: RegulariserSpec, context: LoadContext): TermDraft {
  const { type: regulariser, center = 0, spread = false } = spec;
  const isGrouped = regulariserNamed(regulariser).form === 'norms';
  return {
    build: (layout) => ({
      kind: 'regulariser',
      regulariser,
      center: onCovered(center, 'center', layout, context),
      covered: layout.variables - Number(layout.intercept),
      ...(isGrouped ? groupsAndFactors(spec, layout, context) : { factors: factorsByVariable(spec, layout, context) }),
      // They are measured once all the losses are built.
      scales: null,
      spread: spread && layout.hasData,
      ...commonSettings(spec, 'proximal'),
    }),
  };
}
