// The prox of some atoms and a penalty over a set, by its dual. With v = x − step·Σ dual·a, the primal point u is the
// prox at v of the penalty alone, and the duals are optimal when each is a slope of its atom at ⟨a,u⟩.
// Coordinate steps find out which duals rest at a bound, and Newton steps solve for the others.
import { Loss } from '../../functions/losses/table.generated';
import { EPS, Lanes, largestMagnitude, Vector } from '../../linalg/vector';
import { Failure } from '../model';
import { addLimits, isFree, keepFree, listAll, measure, setDual } from './atoms';
import { proxOverSet } from './multiplier';
import { newtonStep } from './newton';
import { isSwamped, updateSizes } from './rounding';
import { threshold } from './separable';
import { Atom, AtomKind, Prox } from './state';

const MOST_SWEEPS = 16;
/** Dependent rows make the Hessian singular. With this ridge the direction then runs on to a bound. */
const LEAST_RIDGE = 4 * EPS;
/** A set with no inside has optimal duals without end. This ridge keeps a step from running far along them. */
const DAMPING_RIDGE: f64 = 1e-4;
/** A violation of this many roundings may be no more than rounding. */
const NEARLY: f64 = 64;
/** A prox that cannot be solved to this relative accuracy has failed. */
const LOOSEST: f64 = 1e-8;
/** Limits that cross by more than this leave no point between them. */
const WIDEST: f64 = 1e-11;
/** Pulls that cancel by ten digits are those of duals that grow without end. */
const RUNAWAY: f64 = 1e10;

/** Moves x to the prox of the atoms that have been added, and of the penalty, over the set. */
export function solveAtoms(prox: Prox, x: Vector): void {
  const space = prox.space;
  if (!optimise(prox, x) || (prox.count > 0 && isSwamped(prox, x))) space.failure |= Failure.Prox;
  for (let i = 0; i < space.size; i++) x[space.variable(i)] = prox.primal[space.variable(i)];
}

/** Leaves that prox in `prox.primal`, and says whether it was solved to rounding. */
export function optimise(prox: Prox, x: Vector): bool {
  const set = prox.set;
  const dualised = set.limits !== null && (prox.penalty !== null || !set.hasClosedForm);
  if (dualised) addLimits(prox);
  prox.within = dualised ? set.relaxed : set;
  prox.leastSize = 0;
  if (set.hasClosedForm) return optimiseFrom(prox, x, 2 * EPS, LEAST_RIDGE);
  for (let index = 0; index < prox.count; index++) prox.atom(index).firstDual = prox.atom(index).dual;
  // Far-flung trial points are cheap to clip, but slow to bring back into balls.
  if (!set.couplings && optimiseFrom(prox, x, 2 * EPS, LEAST_RIDGE) && !ranAway(prox, x)) return true;
  // Limits that leave no room may cross by their rounding, and the duals then run away unless that much is let pass.
  for (let tolerance = 2 * EPS; tolerance < WIDEST; tolerance *= 16) {
    for (let index = 0; index < prox.count; index++) prox.atom(index).dual = prox.atom(index).firstDual;
    if (tolerance > 2 * EPS) prox.leastSize = longestMove(prox, x);
    if (optimiseFrom(prox, x, tolerance, DAMPING_RIDGE) && !ranAway(prox, x)) return true;
  }
  return false;
}

/** The size of x, or of the furthest that one atom alone would move it. */
function longestMove(prox: Prox, x: Vector): f64 {
  let longest = max(largestMagnitude(x, prox.space.variables), threshold(prox));
  for (let index = 0; index < prox.count; index++) {
    const atom = prox.atom(index);
    if (atom.kind === AtomKind.Choice) continue;
    const dual = bestDual(prox, atom, atom.matrix.dot(atom.row, x));
    longest = max(longest, abs(dual) * sqrt(prox.step * atom.stiffness));
  }
  return longest;
}

function optimiseFrom(prox: Prox, x: Vector, tolerance: f64, ridge: f64): bool {
  const space = prox.space;
  prox.ridge = ridge;
  prox.largest = 0;
  prox.tolerance = tolerance;
  for (let i = 0; i < space.size; i++) prox.shifted[space.variable(i)] = x[space.variable(i)];
  proxOverSet(prox, prox.within, prox.shifted, prox.primal, false);
  return prox.count === 0 || optimiseDuals(prox);
}

/** Whether the limits pull against each other far harder than anything pulls against them. */
function ranAway(prox: Prox, x: Vector): bool {
  const n = prox.space.variables;
  const size = largestMagnitude(x, n);
  let limits: f64 = 0;
  let others = size + largestMagnitude(prox.primal, n) + threshold(prox);
  for (let index = 0; index < prox.count; index++) {
    const atom = prox.atom(index);
    const pull = abs(atom.dual) * sqrt(prox.step * atom.stiffness);
    if (atom.kind === AtomKind.Limit) limits += pull;
    else others += pull;
  }
  // What has overflowed already is for the caller to notice.
  return isFinite(size) && !(limits <= RUNAWAY * others);
}

function optimiseDuals(prox: Prox): bool {
  const patience = 32 + 4 * min(prox.count, prox.space.size);
  for (let round = 0; prox.tolerance < LOOSEST; round++) {
    updateSizes(prox);
    listAll(prox);
    const violation = measure(prox, prox.tolerance);
    if (isNaN(violation)) overflow(prox);
    if (!(violation > 1)) return true;
    // The estimate of rounding is only an estimate, so it is widened when the violation stays just above it.
    if (round > patience || (round > 2 && violation < NEARLY)) prox.tolerance *= 2;

    for (let sweeps = 0; sweep(prox) && sweeps < MOST_SWEEPS; sweeps++) {
      proxOverSet(prox, prox.within, prox.shifted, prox.primal, false);
    }
    proxOverSet(prox, prox.within, prox.shifted, prox.primal, false);
    updateSizes(prox);
    releaseStuck(prox);
    minimiseFace(prox, prox.tolerance);
  }
  return false;
}

/** Frees the duals that should leave a bound by less than they can show. A Newton step moves v for them all the same. */
function releaseStuck(prox: Prox): void {
  for (let atom = prox.free; atom; atom = atom!.next) {
    if (isFree(atom) || abs(atom.gradient) > 4 * EPS * abs(atom.dual) * atom.stiffness) continue;
    if (atom.gradient * Lanes.sign(atom.dual) > atom.noise) atom.dual *= 1 - EPS;
  }
}

/** Newton steps on the free duals. Those that come to a bound stay there. */
function minimiseFace(prox: Prox, tolerance: f64): void {
  // A step may end at a kink of the penalty or the set, which the next step then knows of.
  const most = 32 + 4 * prox.space.size;
  for (let steps = 0; steps < most;) {
    keepFree(prox);
    const violation = measure(prox, tolerance);
    if (!(violation > (steps > 2 ? NEARLY : 1))) return;
    if (!newtonStep(prox)) steps++;
    updateSizes(prox);
  }
}

function overflow(prox: Prox): void {
  for (let i = 0; i < prox.space.size; i++) prox.primal[prox.space.variable(i)] = NaN;
}

/**
 * A coordinate step on each dual, as if u moved as far as v. It never moves further, so each step is a descent, and
 * costs only the row's entries. Returns whether a row of a block came to a bound, which makes another sweep worth while.
 */
function sweep(prox: Prox): bool {
  let settled = false;
  for (let index = 0; index < prox.count; index++) {
    const atom = prox.atom(index);
    const z = atom.matrix.dot(atom.row, prox.primal);
    const wasFree = isFree(atom);
    if (atom.kind === AtomKind.Choice) trade(prox, atom, prox.pivot!, z);
    else moveDual(prox, atom, bestDual(prox, atom, z));
    if (atom.kind === AtomKind.Row && wasFree !== isFree(atom) && prox.count > prox.space.size) settled = true;
    prox.space.spend(atom.entries);
  }
  return settled;
}

/** That of a limit or a row, at z = ⟨a,u⟩, with the others held. */
function bestDual(prox: Prox, atom: Atom, z: f64): f64 {
  if (atom.kind === AtomKind.Limit)
    return Lanes.clamp(atom.dual + (z - atom.target) / atom.stiffness, atom.lowest, atom.highest);
  const shifted = z + atom.stiffness * atom.dual;
  return (
    atom.weight * Loss.proxSlope(atom.loss, shifted, atom.target, prox.term.parameter, atom.weight * atom.stiffness)
  );
}

/** Moves a share between a choice and the pivot. */
function trade(prox: Prox, atom: Atom, pivot: Atom, z: f64): void {
  if (atom === pivot) return;
  const gain = atom.target - z - (pivot.target - pivot.matrix.dot(pivot.row, prox.primal));
  if (gain === 0 || (gain < 0 && atom.dual === 0)) return;
  const reach = sqrt(atom.stiffness) + sqrt(pivot.stiffness);
  const share = min(max(gain / (reach * reach), atom.dual), -pivot.dual);
  moveDual(prox, atom, atom.dual - share);
  moveDual(prox, pivot, pivot.dual + share);
}

function moveDual(prox: Prox, atom: Atom, dual: f64): void {
  if (dual !== atom.dual) atom.matrix.addTo(prox.primal, prox.step * (atom.dual - dual), atom.row);
  setDual(prox, atom, dual);
}
