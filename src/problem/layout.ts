// Settles how many variables a problem has, and what they are called.
import { MAX_VARIABLES } from '../data/limits';
import { foldName } from '../data/names';
import { refuse, type Issue } from './errors';
import type { ProblemSpec } from './schema';
import { isList } from './schema/common';
import { listed } from './schema/constraints';
import { isRegulariser } from './schema/terms';
import { setNamed } from './sets';
import type { Layout, TermDraft } from './terms/context';
import { VariableFinder } from './variables';

/** The length of the first vector that must have one entry for each variable. */
function lengthOfVectors({ objective, constraint, start, optimum }: ProblemSpec): number {
  const centres = objective.map((term) => ('center' in term ? term.center : undefined));
  const ofSet = listed(constraint).flatMap(
    (set) => (!Array.isArray(set.on) && setNamed(set.type).vectors?.(set)) || [],
  );
  return [...centres, start, ...ofSet, optimum?.point].find(isList)?.length ?? 0;
}

function countVariables(spec: ProblemSpec, drafts: TermDraft[], intercept: boolean, warnings: Issue[]): number {
  const sizes = drafts.flatMap(({ size, intercept: own }, term) => {
    // A loss without an intercept may leave out the one that another term adds.
    const mayOmit = intercept && own === false;
    return size ? [{ ...size, term, mayOmit, fromData: own !== undefined }] : [];
  });
  const declared = typeof spec.variables === 'object' ? spec.variables.length : spec.variables;
  const firm = sizes.find(({ exact, mayOmit }) => exact && !mayOmit);
  const least = sizes.map(({ variables, mayOmit }) => variables + Number(mayOmit));
  const hinted = sizes.some(({ fromData }) => fromData) ? 0 : lengthOfVectors(spec);
  const variables = declared ?? firm?.variables ?? Math.max(hinted, ...least);
  if (variables === 0) {
    const message = 'Nothing tells how many variables there are, so there is one. For more, add "variables": a number.';
    warnings.push({ severity: 'warning', message, path: ['objective'] });
    return 1;
  }
  if (variables > MAX_VARIABLES) refuse(['variables'], `A problem may have at most ${MAX_VARIABLES} variables.`);
  for (const size of sizes) {
    const spare = variables - size.variables;
    if (spare === 0 || (spare > 0 && !size.exact) || (spare === 1 && size.mayOmit)) continue;
    const other = declared === undefined && firm ? `objective[${firm.term}] has` : 'the problem has';
    const message = `This term has ${size.variables} variables, but ${other} ${variables}. All terms share one x.`;
    refuse(['objective', size.term], `${message} Check the columns and the intercepts.`);
  }
  return variables;
}

export function layOut(spec: ProblemSpec, drafts: TermDraft[], warnings: Issue[]): Layout {
  const intercept = drafts.some((draft) => draft.intercept);
  const variables = countVariables(spec, drafts, intercept, warnings);
  const names = nameVariables(spec, drafts, { variables, intercept }, warnings);
  const finder = new VariableFinder(names, drafts.find((draft) => draft.indicators)?.indicators ?? []);
  return { variables, intercept, hasData: !spec.objective.every(isRegulariser), finder };
}

/** `variables` may rename what the terms name. It cannot reorder it: the solution would be wrongly labelled. */
function checkDeclared(declared: string[], own: (string[] | undefined)[]): string[] {
  const places = new Map<string, number>();
  for (const [j, name] of declared.entries()) {
    if (places.has(name)) refuse(['variables', j], `"${name}" is listed twice. Give each variable its own name.`);
    places.set(name, j);
  }
  for (const [term, names] of own.entries()) {
    for (const [j, name] of (names ?? []).entries()) {
      const place = places.get(name) ?? j;
      if (place === j) continue;
      const message = `"${name}" is variable ${place + 1} here, but variable ${j + 1} in objective[${term}].`;
      refuse(['variables', place], `${message} List the names in the same order.`);
    }
  }
  return declared;
}

function nameVariables(
  spec: ProblemSpec,
  drafts: TermDraft[],
  layout: Pick<Layout, 'variables' | 'intercept'>,
  warnings: Issue[],
): string[] {
  const own = drafts.map(({ names, intercept }) => (intercept ? names?.slice(0, -1) : names));
  if (Array.isArray(spec.variables)) return checkDeclared(spec.variables, own);
  const first = own.find((names) => names !== undefined) ?? [];
  const folded = new Set(own.filter(Boolean).length > 1 ? first.map(foldName) : []);
  for (const [term, names] of own.entries()) {
    const at = names?.findIndex((name, j) => folded.has(foldName(name)) && foldName(name) !== foldName(first[j] ?? ''));
    if (!names || at === undefined || at < 0) continue;
    const message = `"${names[at]}" is variable ${at + 1} here, but another one in an earlier term.`;
    refuse(['objective', term], `${message} Terms are matched by position: list the same "features" in each.`);
  }
  const unlike = own.findIndex((names) => names?.some((name, j) => first[j] && foldName(name) !== foldName(first[j])));
  if (unlike >= 0) {
    const message = 'This term names its variables unlike an earlier one. They are matched by position.';
    warnings.push({ severity: 'warning', message, path: ['objective', unlike] });
  }
  const last = layout.intercept ? layout.variables - 1 : -1;
  return Array.from({ length: layout.variables }, (_, j) => (j === last ? 'intercept' : (first[j] ?? `x${j + 1}`)));
}
