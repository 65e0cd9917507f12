import { addScaled, Lanes, Vector } from '../../linalg/vector';
import { projectOntoBox } from '../../sets/box';
import { Term } from '../model';
import { Row } from '../terms/rows';
import { Workspace } from '../workspace';
import { Move } from './move';

/** Returns the value of the rows at the cycle's origin, or 0 if it has none. */
export function sweepDense(space: Workspace, term: Term, move: Move, x: Vector, from: i32, to: i32): f64 {
  if (space.origin) return Dense.specialise(space, term, move, true, x, from, to);
  return Dense.specialise(space, term, move, false, x, from, to);
}

class Dense {
  @inline static specialise(
    space: Workspace,
    term: Term,
    move: Move,
    evaluate: bool,
    x: Vector,
    from: i32,
    to: i32,
  ): f64 {
    if (move === Move.Step) return Dense.sweep(space, term, Move.Step, evaluate, x, from, to);
    if (move === Move.BoxStep) return Dense.sweep(space, term, Move.BoxStep, evaluate, x, from, to);
    return Dense.sweep(space, term, Move.Prox, evaluate, x, from, to);
  }

  /** One loop over the variables finishes the previous row's step and takes this row's products. */
  @inline static sweep(space: Workspace, term: Term, move: Move, evaluate: bool, x: Vector, from: i32, to: i32): f64 {
    const n = space.variables;
    const bytes = (<usize>n) << 3;
    const origin = changetype<usize>(space.origin);
    const lower = changetype<usize>(space.set.lower);
    const upper = space.set.upper.address;
    const boxed = move === Move.BoxStep;
    let previous = term.matrix.values.address;
    let scale: f64 = 0;
    let value: f64 = 0;
    for (let subStep = from; subStep < to; subStep++) {
      const row = space.component(subStep) - term.first;
      const a = term.matrix.denseRow(row).address;
      const scales = f64x2.splat(scale);
      let here = f64x2.splat(0);
      let hereToo = here;
      let there = here;
      let squares = here;
      let at: usize = 0;
      for (; at + 32 <= bytes; at += 32) {
        const first = v128.load(a + at);
        const second = v128.load(a + at, 16);
        here = Lanes.addProduct(here, first, Dense.advance(x, at, scales, previous, boxed, lower, upper));
        hereToo = Lanes.addProduct(hereToo, second, Dense.advance(x, at + 16, scales, previous, boxed, lower, upper));
        if (evaluate) {
          const product = f64x2.mul(first, v128.load(origin + at));
          there = f64x2.add(there, Lanes.addProduct(product, second, v128.load(origin + at, 16)));
        }
        if (move === Move.Prox) squares = f64x2.add(squares, Lanes.addProduct(f64x2.mul(first, first), second, second));
      }
      if (n & 2) {
        const pair = v128.load(a + at);
        here = Lanes.addProduct(here, pair, Dense.advance(x, at, scales, previous, boxed, lower, upper));
        if (evaluate) there = Lanes.addProduct(there, pair, v128.load(origin + at));
        if (move === Move.Prox) squares = Lanes.addProduct(squares, pair, pair);
        at += 16;
      }
      if (n & 1) {
        const last = v128.load64_zero(a + at);
        let moved = Lanes.addProduct(v128.load64_zero(x.address + at), scales, v128.load64_zero(previous + at));
        if (boxed) moved = Lanes.clampPair(moved, v128.load64_zero(lower + at), v128.load64_zero(upper + at));
        v128.store64_lane(x.address + at, moved, 0);
        hereToo = Lanes.addProduct(hereToo, last, moved);
        if (evaluate) there = Lanes.addProduct(there, last, v128.load64_zero(origin + at));
        if (move === Move.Prox) squares = Lanes.addProduct(squares, last, last);
      }
      const step = space.stepAt(subStep);
      const z = Lanes.sum(f64x2.add(here, hereToo));
      if (move === Move.Prox) scale = -step * Row.proxSlope(term, row, z, step * Lanes.sum(squares));
      else scale = -step * Row.slope(term, row, z);
      previous = a;
      if (evaluate) value += Row.value(term, row, Lanes.sum(there));
    }
    addScaled(x, scale, changetype<Vector>(previous), n);
    if (boxed) projectOntoBox(space.set, x, n);
    return value;
  }

  /** Moves two variables along a row, and returns them. */
  @inline static advance(x: Vector, at: usize, by: v128, row: usize, boxed: bool, lower: usize, upper: usize): v128 {
    let moved = Lanes.addProduct(v128.load(x.address + at), by, v128.load(row + at));
    if (boxed) moved = Lanes.clampPair(moved, v128.load(lower + at), v128.load(upper + at));
    v128.store(x.address + at, moved);
    return moved;
  }
}
