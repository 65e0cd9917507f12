// A Newton step on the duals that are free: conjugate gradients for the direction, then a search along it.
import { beyond, findRoot } from '../../linalg/root';
import { Lanes, Vector } from '../../linalg/vector';
import { argumentOf } from './atoms';
import { applyDerivative } from './derivative';
import { proxOverSet } from './multiplier';
import { Atom, AtomKind, Prox } from './state';

/** Returns whether the step ended at the bound of a dual. */
export function newtonStep(prox: Prox): bool {
  const first = prox.free!;
  if (first.next) conjugateGradients(prox);
  else first.direction = -first.gradient / (first.curvature + first.stiffness);
  return searchLine(prox);
}

/** Solves (curvatures + step·A·J·Aᵀ)·direction = −gradient, but stops once the direction passes a bound. */
function conjugateGradients(prox: Prox): void {
  proxOverSet(prox, prox.within, prox.shifted, prox.primal, true);
  const count = prepare(prox);
  let previous: f64 = Infinity;
  for (let iteration = 4 * min(count, prox.space.size) + 16; iteration > 0; iteration--) {
    const size = precondition(prox);
    for (let atom = prox.free; atom; atom = atom!.next) {
      atom.search = atom.residual / atom.diagonal + (size / previous) * atom.search;
    }
    previous = size;
    const length = size / multiply(prox);
    if (!(length > 0 && length < Infinity)) return;
    let solved = true;
    let outside = false;
    for (let atom = prox.free; atom; atom = atom!.next) {
      atom.direction += length * atom.search;
      atom.residual -= length * atom.product;
      if (abs(atom.residual) > atom.noise / 4) solved = false;
      if (atom.dual + atom.direction < atom.lowest || atom.dual + atom.direction > atom.highest) outside = true;
    }
    if (solved || outside) return;
  }
}

/** Chooses the preconditioner, and returns the number of free atoms. */
function prepare(prox: Prox): i32 {
  let count = 0;
  let stiffest = f64.MIN_NORMAL_VALUE;
  for (let atom = prox.free; atom; atom = atom!.next) {
    count++;
    stiffest = max(stiffest, atom.stiffness);
  }
  for (let atom = prox.free; atom; atom = atom!.next) {
    // With more atoms than variables, the curvatures alone leave only n + 1 distinct eigenvalues.
    if (count > prox.space.size && atom.curvature > 0) atom.diagonal = atom.curvature + prox.ridge * atom.stiffness;
    else atom.diagonal = atom.curvature + (atom.stiffness > 0 ? atom.stiffness : stiffest);
    atom.residual = -atom.gradient;
    atom.direction = 0;
    atom.search = 0;
  }
  return count;
}

/** Levels the residuals of choices, so that their duals keep their sum. Returns the size of the residual. */
function precondition(prox: Prox): f64 {
  let sum: f64 = 0;
  let total: f64 = 0;
  for (let atom = prox.free; atom && atom.kind === AtomKind.Choice; atom = atom!.next) {
    sum += atom.residual / atom.diagonal;
    total += 1 / atom.diagonal;
  }
  let size: f64 = 0;
  for (let atom = prox.free; atom; atom = atom!.next) {
    if (atom.kind === AtomKind.Choice) atom.residual -= sum / total;
    size += (atom.residual * atom.residual) / atom.diagonal;
  }
  return size;
}

/** Multiplies the search direction by the Hessian, and returns the curvature along it. */
function multiply(prox: Prox): f64 {
  const w = clearMove(prox);
  for (let atom = prox.free; atom; atom = atom!.next) atom.matrix.addTo(w, atom.search, atom.row);
  applyDerivative(prox, prox.within, w);
  let own: f64 = 0;
  let shared: f64 = 0;
  for (let atom = prox.free; atom; atom = atom!.next) {
    const diagonal = (atom.curvature + prox.ridge * atom.diagonal) * atom.search;
    const coupling = prox.step * atom.matrix.dot(atom.row, w);
    atom.product = diagonal + coupling;
    own += atom.search * diagonal;
    shared += atom.search * coupling;
    prox.space.spend(atom.entries);
  }
  // Where J is singular, rounding can make it look negative.
  return own + max(shared, 0);
}

function clearMove(prox: Prox): Vector {
  for (let i = 0; i < prox.space.size; i++) prox.move[prox.space.variable(i)] = 0;
  return prox.move;
}

/** Rounding must not change the sum of the choices' duals, so the pivot takes what the others give. */
function balance(prox: Prox, pivot: Atom): void {
  pivot.direction = 0;
  for (let atom = prox.free; atom && atom.kind === AtomKind.Choice; atom = atom!.next) {
    if (atom !== pivot) pivot.direction -= atom.direction;
  }
}

function searchLine(prox: Prox): bool {
  if (prox.pivot) balance(prox, prox.pivot!);
  const w = clearMove(prox);
  let slope: f64 = 0;
  let noise: f64 = 0;
  let limit: f64 = Infinity;
  for (let atom = prox.free; atom; atom = atom!.next) {
    atom.matrix.addTo(w, atom.direction, atom.row);
    slope += atom.direction * atom.gradient;
    noise += abs(atom.direction) * atom.noise;
    limit = min(limit, room(atom));
  }
  if (!(slope < 0)) return false;
  prox.lineSlope = slope;
  prox.lineNoise = noise / 2;
  const t = findRoot<Prox>(slopeAt, prox, slope, 1, limit);

  for (let atom = prox.free; atom; atom = atom!.next) {
    const dual = room(atom) <= t ? copysign(Infinity, atom.direction) : atom.dual + t * atom.direction;
    atom.dual = Lanes.clamp(dual, atom.lowest, atom.highest);
  }
  const shifted = prox.shifted;
  const primal = prox.primal;
  prox.shifted = prox.trialShifted;
  prox.primal = prox.trialPrimal;
  prox.trialShifted = shifted;
  prox.trialPrimal = primal;
  return t >= limit && limit < Infinity;
}

/** How far along its direction a dual meets a bound. */
function room(atom: Atom): f64 {
  if (atom.direction === 0) return Infinity;
  return ((atom.direction > 0 ? atom.highest : atom.lowest) - atom.dual) / atom.direction;
}

/** The slope of the dual function at t along the direction, from its changes since 0 so as not to cancel. */
function slopeAt(prox: Prox, t: f64): f64 {
  const space = prox.space;
  const w = prox.move;
  for (let i = 0; i < space.size; i++) {
    const j = space.variable(i);
    prox.trialShifted[j] = prox.shifted[j] - prox.step * t * w[j];
  }
  proxOverSet(prox, prox.within, prox.trialShifted, prox.trialPrimal, false);
  let slope = prox.lineSlope;
  for (let i = 0; i < space.size; i++) {
    const j = space.variable(i);
    slope -= w[j] * (prox.trialPrimal[j] - prox.primal[j]);
  }
  for (let atom = prox.free; atom; atom = atom!.next) {
    slope += atom.direction * (argumentOf(prox, atom, atom.dual + t * atom.direction) - atom.argument);
  }
  space.spend(space.size);
  // A full step for several atoms is taken if it is about right. The next mends more than a finer search would.
  return beyond(slope, t === 1 && prox.free!.next ? max(prox.lineNoise, -prox.lineSlope / 64) : prox.lineNoise);
}
