import { Vector } from '../../linalg/vector';
import { Parts, Term, TermKind } from '../model';
import { choiceBlocks } from './choices';
import { addPenaltySubgradient, penaltyValue } from './penalty';
import { distanceRows, lossRows } from './rows';

/** The value of a term's rows, or blocks, from `first` up to `end`. Adds their subgradients to g if there is one. */
export function sumRange(term: Term, first: i32, end: i32, x: Vector, g: Vector | null, epsilon: f64): f64 {
  if (term.kind === TermKind.Loss) return lossRows(term, first, end, x, g, epsilon);
  if (term.kind === TermKind.Distance) return distanceRows(term, first, end, x, g, epsilon);
  return choiceBlocks(term, first, end, x, g, epsilon);
}

/** Adds a subgradient of some parts of a component to g. Returns the value of their rows, but for the limits. */
export function addSubgradient(term: Term, component: i32, parts: Parts, x: Vector, g: Vector, epsilon: f64): f64 {
  const penalty = term.penalty(parts);
  if (penalty) addPenaltySubgradient(penalty, x, g, 1, term.penaltyEpsilon(epsilon));
  if (!term.hasRows(parts)) return 0;
  if (term.kind !== TermKind.Choices) {
    return sumRange(term, term.firstRow(component), term.firstRow(component + 1), x, g, epsilon);
  }
  term.shares.sparseAddTo(g, term.weight, component);
  return choiceBlocks(term, component, component + 1, x, g, epsilon);
}

/** The same, but returns the whole value of those parts. */
export function evaluateComponent(term: Term, component: i32, parts: Parts, x: Vector, g: Vector, epsilon: f64): f64 {
  const value = addSubgradient(term, component, parts, x, g, epsilon) + penaltyValue(term.penalty(parts), x);
  const limited = term.kind === TermKind.Choices && term.hasRows(parts);
  return limited ? value + term.weight * term.shares.sparseDot(component, x) : value;
}

/** How many entries of the matrix a component has. */
export function entriesOf(term: Term, component: i32): i32 {
  if (term.kind >= TermKind.Regulariser) return 0;
  return term.matrix.start(term.firstRow(component + 1)) - term.matrix.start(term.firstRow(component));
}
