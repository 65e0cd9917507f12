// What a regulariser's `factors`, `standardize` and `groups` come to for each variable.
import { regulariserNamed } from './functions';
import type { Regulariser } from './functions/definitions';
import { forEachEntry } from './matrix';
import type { LossTerm, RegulariserTerm, Term } from './problem';

export const formOf = (term: RegulariserTerm): Regulariser['form'] => regulariserNamed(term.regulariser).form;

/** The factor of each variable's square or absolute value, or of the variable itself in a norm. Null for all ones. */
export function factorsOf(term: RegulariserTerm): Float64Array | null {
  const { factors, scales, center, covered } = term;
  if (!factors && !scales) return null;
  const power = formOf(term) === 'quadratic' ? 2 : 1;
  return center.map((_, j) => (j < covered ? (factors?.[j] ?? 1) * (scales?.[j] ?? 1) ** power : 0));
}

/** The same times the term's weight. It is 0 for a variable that the term leaves alone. */
export function weightsOf(term: RegulariserTerm): Float64Array {
  const factors = factorsOf(term) ?? new Float64Array(term.center.length).fill(1, 0, term.covered);
  return factors.map((factor) => term.weight * factor);
}

/** The groups of a regulariser of norms, without the variables whose factor is 0. */
export function groupsOf(term: RegulariserTerm): number[][] {
  const factors = factorsOf(term);
  const groups = (term.groups ?? []).map((group) => group.filter((j) => factors?.[j] !== 0));
  return groups.filter((group) => group.length > 0);
}

/** The standard deviation of each column over the rows of all losses, with their row weights and the divisor m. */
function columnDeviations(terms: Term[], variables: number): Float64Array {
  const losses = terms.filter((term): term is LossTerm => term.kind === 'loss');
  const visit = (take: (column: number, value: number, weight: number) => void): void => {
    for (const { matrix, weights } of losses) {
      forEachEntry(matrix, (i, j, value) => weights?.[i] === 0 || take(j, value, weights?.[i] ?? 1));
    }
  };
  let [rows, total] = [0, 0];
  for (const { matrix, weights } of losses) {
    for (let i = 0; i < matrix.rows; i++)
      [rows, total] = [rows + Number(weights?.[i] !== 0), total + (weights?.[i] ?? 1)];
  }

  // Measured from each column's first entry, so that a constant column has a deviation of exactly 0.
  const [firsts, counts, present, sums, squares] = Array.from({ length: 5 }, () => new Float64Array(variables));
  visit((j, value, weight) => {
    if (counts[j]++ === 0) firsts[j] = value;
    present[j] += weight;
    sums[j] += weight * (value - firsts[j]);
  });
  const absent = present.map((weight, j) => (counts[j] < rows ? Math.max(0, total - weight) : 0));
  const means = sums.map((sum, j) => (sum - absent[j] * firsts[j]) / total);
  visit((j, value, weight) => (squares[j] += weight * (value - firsts[j] - means[j]) ** 2));
  return squares.map((sum, j) => (total > 0 ? Math.sqrt((sum + absent[j] * (firsts[j] + means[j]) ** 2) / total) : 0));
}

/** The terms, with the deviations of their columns as the scales of those that are `chosen`. */
export function standardize(terms: Term[], variables: number, chosen: Term[]): Term[] {
  if (chosen.length === 0) return terms;
  const scales = columnDeviations(terms, variables);
  return terms.map((term) => (chosen.includes(term) ? { ...term, scales } : term));
}
