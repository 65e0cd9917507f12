// The atoms of a prox: making them, and measuring how far their duals are from optimal.
import { Loss } from '../../functions/losses/table.generated';
import { Matrix } from '../../linalg/matrix';
import { EPS, Lanes, Vector } from '../../linalg/vector';
import { bestChoice } from '../terms/choices';
import { Atom, AtomKind, Prox } from './state';

function addAtom(prox: Prox, kind: AtomKind, matrix: Matrix, row: i32, target: f64): Atom {
  const atom = prox.atom(prox.count++);
  atom.kind = kind;
  atom.matrix = matrix;
  atom.row = row;
  atom.target = target;
  atom.place = target;
  atom.dual = 0;
  atom.lowest = -Infinity;
  atom.highest = kind === AtomKind.Choice ? 0 : Infinity;
  atom.stiffness = prox.step * matrix.squaredNorm(row);
  return atom;
}

export function addRows(prox: Prox, first: i32, end: i32): void {
  const term = prox.term;
  for (let row = first; row < end; row++) {
    for (let piece = min(term.pieces, 1); piece <= term.pieces; piece++) {
      const atom = addAtom(prox, AtomKind.Row, term.matrix, row, term.targets[row]);
      atom.loss = term.loss + piece;
      atom.weight = term.rowWeight(row);
      if (Loss.isSteep(atom.loss)) atom.place = 1;
      atom.lowest = atom.weight * Loss.extreme(atom.loss, -1, atom.target, term.parameter);
      atom.highest = atom.weight * Loss.extreme(atom.loss, 1, atom.target, term.parameter);
      if (atom.weight * atom.stiffness === 0) prox.count--;
    }
  }
}

/** Starts from the best choice at x, and moves x by the subgradient step that it gives. */
export function addChoices(prox: Prox, block: i32, x: Vector): void {
  const term = prox.term;
  const best = bestChoice(term, block, x);
  for (let choice = term.blockStarts[block]; choice < term.blockStarts[block + 1]; choice++) {
    const atom = addAtom(prox, AtomKind.Choice, term.matrix, choice, -term.targets[choice]);
    if (choice === best) atom.dual = -term.weight;
  }
  term.shares.sparseAddTo(x, -prox.step * term.weight, block);
  term.matrix.sparseAddTo(x, prox.step * term.weight, best);
}

export function addLimits(prox: Prox): void {
  for (let limits = prox.set.limits; limits; limits = limits!.next) {
    for (let row = 0; row < limits.matrix.rows; row++) {
      const atom = addAtom(prox, AtomKind.Limit, limits.matrix, row, limits.targets[row]);
      if (limits.sense > 0) atom.lowest = 0;
      if (limits.sense < 0) atom.highest = 0;
    }
  }
}

/** The ⟨a,u⟩ at which this dual would be optimal. Also sets the atom's curvature to that at this dual. */
export function argumentOf(prox: Prox, atom: Atom, dual: f64): f64 {
  atom.curvature = 0;
  if (atom.kind !== AtomKind.Row) return atom.target;
  const b = atom.target;
  const p = prox.term.parameter;
  const y = dual / atom.weight;
  const lowest = Loss.extreme(atom.loss, -1, b, p);
  const highest = Loss.extreme(atom.loss, 1, b, p);
  // At an end, a steep conjugate has an infinite slope.
  const inside = Lanes.clamp(y, lowest + leastMove(lowest), highest - leastMove(highest));
  atom.curvature = Loss.conjugateCurvature(atom.loss, inside - lowest, highest - inside) / atom.weight;
  return Loss.centre(atom.loss, b, p) + Loss.conjugateSlope(atom.loss, y, inside - lowest, highest - inside, b);
}

/** From an end of a range towards 0, or from 0 itself. */
function leastMove(end: f64): f64 {
  return isFinite(end) ? max(1e-200, (EPS / 2) * abs(end)) : 0;
}

/** Changes a dual, and v with it. */
export function setDual(prox: Prox, atom: Atom, dual: f64): void {
  if (dual !== atom.dual) atom.matrix.addTo(prox.shifted, prox.step * (atom.dual - dual), atom.row);
  atom.dual = dual;
}

export function listAll(prox: Prox): void {
  for (let index = 0; index < prox.count; index++) {
    prox.atom(index).next = index + 1 < prox.count ? prox.atom(index + 1) : null;
  }
  prox.free = prox.atom(0);
}

export function isFree(atom: Atom): bool {
  return atom.dual > atom.lowest && atom.dual < atom.highest;
}

/** Takes the atoms that are at a bound off the list. */
export function keepFree(prox: Prox): void {
  let last: Atom | null = null;
  for (let atom = prox.free; atom; atom = atom!.next) {
    if (isFree(atom)) last = atom;
    else if (last) last.next = atom.next;
    else prox.free = atom.next;
  }
}

/**
 * Sets the gradients of the listed atoms, and returns the worst violation of optimality as a multiple of its rounding,
 * for a relative rounding of `tolerance`. The gradient of a choice is taken relative to that of the pivot.
 */
export function measure(prox: Prox, tolerance: f64): f64 {
  let pivot: Atom | null = null;
  for (let atom = prox.free; atom; atom = atom!.next) {
    measureAtom(prox, atom, tolerance);
    if (atom.kind === AtomKind.Choice && (!pivot || atom.dual < pivot.dual)) pivot = atom;
  }
  prox.pivot = pivot;
  const level = pivot ? pivot.gradient : 0;
  const levelNoise = pivot ? pivot.noise : 0;
  let worst: f64 = 0;
  for (let atom = prox.free; atom; atom = atom!.next) {
    if (atom.kind === AtomKind.Choice) {
      atom.gradient -= level;
      atom.noise += levelNoise;
    }
    const blocked = atom.gradient > 0 ? atom.dual <= atom.lowest : atom.dual >= atom.highest;
    if (!blocked) worst = max(worst, abs(atom.gradient) / atom.noise);
  }
  return worst;
}

function measureAtom(prox: Prox, atom: Atom, tolerance: f64): void {
  const matrix = atom.matrix;
  atom.argument = argumentOf(prox, atom, atom.dual);
  atom.gradient = atom.argument - matrix.dot(atom.row, prox.primal);
  const size = abs(atom.argument) + abs(atom.place) + matrix.absoluteDot(atom.row, prox.sizes);
  atom.noise = tolerance * size + EPS * atom.curvature * abs(atom.dual) + f64.MIN_NORMAL_VALUE;
  prox.space.spend(atom.entries);
}
