// Full passes at one x. `sumPart` may run on any thread.
import { addScaled, clear, Vector } from '../linalg/vector';
import { Parts, Term } from './model';
import { addSubgradient, entriesOf, sumRange } from './terms';
import { addPenaltySubgradient, penaltyValue } from './terms/penalty';
import { Workspace } from './workspace';

/** Rows are summed in blocks, so that rounding grows with the number of blocks and not of rows. */
const BLOCK = 512;

/**
 * Sums the rows or blocks of one part, which has `length` of them and counts from `first`. Its slot of `results` gets
 * their value and then, if `n` is not 0, the n entries of their subgradient.
 */
export function sumPart(
  part: i32,
  term: Term,
  first: i32,
  length: i32,
  end: i32,
  x: Vector,
  n: i32,
  epsilon: f64,
  results: Vector,
  stride: i32,
): void {
  const slot = results.from(part * stride);
  const g: Vector | null = n ? slot.from(2) : null;
  if (g) clear(g, n);
  const from = first + part * length;
  const to = min(from + length, end);
  let sum: f64 = 0;
  for (let at = from; at < to; at += BLOCK) sum += sumRange(term, at, min(at + BLOCK, to), x, g, epsilon);
  slot[0] = sum;
}

/** Adds up the parts' slots in order: returns the value, and adds the subgradient to g. */
export function addParts(parts: i32, results: Vector, stride: i32, g: Vector, n: i32): f64 {
  let sum: f64 = 0;
  for (let part = 0; part < parts; part++) {
    const slot = results.from(part * stride);
    sum += slot[0];
    addScaled(g, 1, slot.from(2), n);
  }
  return sum;
}

/** The value of the penalties of all of a term's components. Adds their subgradients to g if there is one. */
export function sumPenalties(term: Term, x: Vector, g: Vector | null, epsilon: f64): f64 {
  const components = <f64>(term.end - term.first);
  if (g) addPenaltySubgradient(term.wholePenalty, x, g, components, term.penaltyEpsilon(epsilon));
  return components * penaltyValue(term.wholePenalty, x);
}

/** Adds the norm of each component's subgradient to `totals`: their sum, and their maximum. */
export function addNorms(space: Workspace, term: Term, x: Vector, totals: Vector): void {
  for (let component = 0; component < term.end - term.first; component++) {
    const norm = componentNorm(space, term, component, x);
    totals[0] += norm;
    totals[1] = max(totals[1], norm);
  }
}

/** The norm of one component's subgradient. */
export function componentNorm(space: Workspace, term: Term, component: i32, x: Vector): f64 {
  const g = space.gradient;
  if (term.wholePenalty) space.focusOnAll();
  else space.focusOnRows(term, component);
  addSubgradient(term, component, Parts.All, x, g, 0);
  let squared: f64 = 0;
  for (let i = 0; i < space.size; i++) {
    const j = space.variable(i);
    squared += g[j] * g[j];
    g[j] = 0;
  }
  space.spend(space.size + entriesOf(term, component));
  return sqrt(squared);
}
