// How the host fills in the records, which it allocates as zeros.
import { Penalty } from '../functions/penalty';
import { Matrix } from '../linalg/matrix';
import { Indices, largestMagnitude, Vector } from '../linalg/vector';
import { ConvexSet, Coupling, Limits } from '../set';
import { Parts, Term, TermKind, Update } from './model';
import { Atom, Prox, PROX_VECTORS } from './prox/state';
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
  regulariser: i32,
  form: i32,
  weight: f64,
  center: Vector,
  covered: i32,
  factors: Vector | null,
  next: Penalty | null,
): void {
  penalty.regulariser = regulariser;
  penalty.form = form;
  penalty.weight = weight;
  penalty.center = center;
  penalty.covered = covered;
  penalty.factors = factors;
  penalty.largestFactor = factors ? largestMagnitude(factors, covered) : 1;
  penalty.next = next;
}

export function describeGroups(penalty: Penalty, groups: i32, starts: Indices, members: Indices): void {
  penalty.groups = groups;
  penalty.starts = starts;
  penalty.members = members;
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

export function describeLoss(term: Term, loss: i32, pieces: i32, parameter: f64, targets: Vector): void {
  term.loss = loss;
  term.pieces = pieces;
  term.parameter = parameter;
  term.targets = targets;
}

export function describeChoices(term: Term, uses: Matrix, costs: Vector, blockStarts: Indices, shares: Matrix): void {
  term.matrix = uses;
  term.targets = costs;
  term.blockStarts = blockStarts;
  term.shares = shares;
}

export function describeSet(
  set: ConvexSet,
  shape: i32,
  lower: Vector | null,
  upper: Vector,
  couplings: Coupling | null,
  limits: Limits | null,
  relaxed: ConvexSet,
  enclosure: ConvexSet,
): void {
  set.shape = shape;
  set.lower = lower;
  set.upper = upper;
  set.couplings = couplings;
  set.limits = limits;
  set.relaxed = relaxed;
  set.enclosure = enclosure;
}

export function describeCoupling(
  coupling: Coupling,
  kind: i32,
  level: f64,
  penalty: Penalty,
  normal: Vector,
  direction: Vector,
  next: Coupling | null,
): void {
  coupling.kind = kind;
  coupling.vector = penalty.center;
  coupling.level = level;
  coupling.penalty = penalty;
  coupling.normal = normal;
  coupling.direction = direction;
  coupling.next = next;
}

export function describeLimits(limits: Limits, matrix: Matrix, targets: Vector, sense: f64, next: Limits | null): void {
  limits.matrix = matrix;
  limits.targets = targets;
  limits.sense = sense;
  limits.next = next;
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

export function describeProx(space: Workspace, prox: Prox, atoms: usize, vectors: Vector, stride: i32): void {
  space.prox = changetype<usize>(prox);
  prox.space = space;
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
  space.failure = 0;
}
