// How the host fills in the records, which it allocates as zeros.
import { Matrix } from './matrix';
import { ConvexSet, Parts, Penalty, SetKind, Term, TermKind, Update } from './model';
import { Atom, Prox, PROX_VECTORS } from './prox/state';
import { Indices, Vector } from './vector';
import { Workspace } from './workspace';

/** Enough for any record. */
export function recordBytes(): usize {
  return max(max(offsetof<Workspace>(), offsetof<Prox>()), offsetof<Term>());
}

export function atomBytes(): usize {
  return offsetof<Atom>();
}

export function proxVectors(): i32 {
  return PROX_VECTORS;
}

export function describeMatrix(
  matrix: Matrix,
  rows: i32,
  columns: i32,
  values: Vector,
  starts: Indices | null,
  indices: Indices,
): void {
  matrix.rows = rows;
  matrix.columns = columns;
  matrix.values = values;
  matrix.starts = starts;
  matrix.indices = indices;
}

export function describePenalty(
  penalty: Penalty,
  kinked: bool,
  weight: f64,
  center: Vector,
  covered: i32,
  next: Penalty | null,
): void {
  penalty.kinked = kinked;
  penalty.weight = weight;
  penalty.center = center;
  penalty.covered = covered;
  penalty.next = next;
}

export function describeTerm(
  term: Term,
  kind: TermKind,
  step: Parts,
  weight: f64,
  first: i32,
  end: i32,
  next: Term | null,
): void {
  term.kind = kind;
  term.step = step;
  term.weight = weight;
  term.first = first;
  term.end = end;
  term.next = next;
}

export function describePenalties(
  term: Term,
  whole: Penalty | null,
  proximal: Penalty | null,
  subgradient: Penalty | null,
): void {
  term.wholePenalty = whole;
  term.proximalPenalty = proximal;
  term.subgradientPenalty = subgradient;
}

export function describeRows(term: Term, matrix: Matrix, weights: Vector | null, rowsPerComponent: i32): void {
  term.matrix = matrix;
  term.weights = weights;
  term.rowsPerComponent = rowsPerComponent;
}

export function describeLoss(term: Term, loss: i32, parameter: f64, targets: Vector): void {
  term.loss = loss;
  term.parameter = parameter;
  term.targets = targets;
}

export function describeChoices(term: Term, uses: Matrix, costs: Vector, blockStarts: Indices, shares: Matrix): void {
  term.matrix = uses;
  term.targets = costs;
  term.blockStarts = blockStarts;
  term.shares = shares;
}

export function describeBounds(set: ConvexSet, lower: Vector, upper: Vector): void {
  set.kind = SetKind.Box;
  set.lower = lower;
  set.upper = upper;
}

export function describeConstraint(set: ConvexSet, kind: SetKind, vector: Vector, level: f64): void {
  set.kind = kind;
  set.vector = vector;
  set.level = level;
}

export function describeAffine(set: ConvexSet, basis: Matrix, offsets: Vector): void {
  set.kind = SetKind.Affine;
  set.basis = basis;
  set.offsets = offsets;
}

export function describeProblem(
  space: Workspace,
  variables: i32,
  terms: Term,
  set: ConvexSet,
  wholeSpace: ConvexSet,
): void {
  space.variables = variables;
  space.terms = terms;
  space.set = set;
  space.space = wholeSpace;
}

export function describeMemory(
  space: Workspace,
  gradient: Vector,
  pairs: Vector,
  marks: Indices,
  marked: Indices,
): void {
  space.gradient = gradient;
  space.pairs = pairs;
  space.marks = marks;
  space.marked = marked;
}

export function describeProx(
  space: Workspace,
  prox: Prox,
  constraint: Penalty,
  atoms: usize,
  vectors: Vector,
  stride: i32,
): void {
  space.prox = prox;
  prox.space = space;
  prox.constraint = constraint;
  prox.atoms = atoms;
  prox.layOut(vectors, stride);
}

export function describeCycle(
  space: Workspace,
  update: Update,
  step: f64,
  decay: f64,
  epsilon: f64,
  order: Indices | null,
  path: Vector | null,
  origin: Vector | null,
): void {
  space.update = update;
  space.step = step;
  space.decay = decay;
  space.epsilon = epsilon;
  space.order = order;
  space.path = path;
  space.origin = origin;
  space.originValue = 0;
  if (changetype<usize>(space.prox)) space.prox.failed = false;
}
