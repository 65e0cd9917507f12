import { NumericalProx } from '../bundle/prox';
import type { Cycle } from '../engine';
import type { Oracle } from '../oracle';
import { PARTS, type Parts } from './kernel';
import type { Model, PlacedTerm } from './model';
import { oracleEpsilon, oracleSlice } from './oracles';

/** The sub-steps that the kernels cannot take alone: those on an oracle, and all of them on a custom set. */
export class Stepper {
  private readonly g: Float64Array;
  private readonly free: Float64Array;
  private numerical: NumericalProx | undefined;

  constructor(
    private readonly model: Model,
    private readonly project: (x: Float64Array) => void,
    private readonly poll: () => void,
  ) {
    this.g = model.scratch.f64(model.problem.variables);
    this.free = model.scratch.f64(model.problem.variables);
  }

  /** Takes sub-step `at`, and perhaps some more before `end`. Returns the next one to take. */
  advance(x: Float64Array, cycle: Cycle, at: number, end: number): number {
    const { update, order, epsilon } = cycle;
    const component = order ? order[at] : at;
    const placed = this.model.termOf(component);
    const i = component - placed.first;
    const step = cycle.step / (1 + cycle.decay * at);
    if (at % 256 === 255 || oracleOf(placed, 'all')?.usersCode || this.model.problem.set.kind === 'custom') this.poll();

    const taken = this.descendAlone(placed, i, x, step, cycle, end - at);
    if (taken > 0) return at + taken;
    if (update === 'subgradient') this.descend(placed, i, 'all', x, step, epsilon, true);
    else if (update === 'proximal') this.prox(placed, i, 'all', x, step, true);
    else if (update === 'subgradientFirst') {
      this.descend(placed, i, 'subgradient', x, step, epsilon, false);
      this.prox(placed, i, 'proximal', x, step, true);
    } else {
      this.prox(placed, i, 'proximal', x, step, update === 'projectBoth');
      this.descend(placed, i, 'subgradient', x, step, epsilon, true);
    }
    cycle.path?.set(x, at * x.length);
    return at + 1;
  }

  /** The norm of the subgradient of one component of a term. */
  norm(placed: PlacedTerm, i: number, x: Float64Array): number {
    if (i % 256 === 255 || oracleOf(placed, 'all')?.usersCode) this.poll();
    this.evaluate(placed, i, 'all', x, this.g, 0);
    return Math.sqrt(this.g.reduce((sum, entry) => sum + entry * entry, 0));
  }

  /** Leaves plain subgradient steps to an oracle that has a loop for them. Returns how many it took. */
  private descendAlone(
    placed: PlacedTerm,
    i: number,
    x: Float64Array,
    step: number,
    cycle: Cycle,
    most: number,
  ): number {
    const { set } = this.model.problem;
    const oracle = oracleOf(placed, cycle.update === 'subgradient' ? 'all' : 'subgradient');
    if (!oracle?.descend || cycle.update === 'proximal' || placed.carried.length > 0 || cycle.path) return 0;
    if ((set.kind !== 'free' && set.kind !== 'box') || (cycle.epsilon > 0 && oracle.epsilonSubgradient)) return 0;
    const count = cycle.order || cycle.decay !== 0 ? 1 : Math.min(oracleSlice(oracle), oracle.components - i, most);
    if (count > 1 && i > 0) this.poll();
    oracle.descend(i, i + count, x, step * placed.term.weight, set.kind === 'box' ? set : null);
    return count;
  }

  /** The value of some parts of a component. Sets g to their subgradient. */
  private evaluate(
    placed: PlacedTerm,
    i: number,
    parts: Parts,
    x: Float64Array,
    g: Float64Array,
    epsilon: number,
  ): number {
    const { weight } = placed.term;
    g.fill(0);
    const value = this.model.kernel.evaluateComponent(
      placed.address,
      i,
      PARTS[parts],
      x.byteOffset,
      g.byteOffset,
      epsilon,
    );
    const oracle = oracleOf(placed, parts);
    if (!oracle) return value;
    if (epsilon === 0 || !oracle.epsilonSubgradient) return value + weight * oracle.evaluate(i, x, g, weight);
    // No caller needs the value along with an ε-subgradient.
    oracle.epsilonSubgradient(i, x, oracleEpsilon(placed, epsilon), g, weight);
    return NaN;
  }

  private descend(
    placed: PlacedTerm,
    i: number,
    parts: Parts,
    x: Float64Array,
    step: number,
    epsilon: number,
    constrained: boolean,
  ): void {
    const { g } = this;
    this.evaluate(placed, i, parts, x, g, epsilon);
    for (let j = 0; j < x.length; j++) x[j] -= step * g[j];
    if (constrained) this.project(x);
  }

  private prox(placed: PlacedTerm, i: number, parts: Parts, x: Float64Array, step: number, constrained: boolean): void {
    const { kernel, space, problem } = this.model;
    const oracle = oracleOf(placed, parts);
    const carries = placed.carried.some((term) => parts === 'all' || term.step === parts);
    const bounded = constrained && problem.set.kind !== 'free';
    if (step === 0 || !(carries || takes(placed, parts))) {
      if (bounded) this.project(x);
    } else if (!oracle && !(bounded && problem.set.kind === 'custom')) {
      kernel.prox(space, placed.address, i, PARTS[parts], x.byteOffset, step, bounded);
    } else if ((oracle && (carries || !oracle.prox)) || !this.takeFreeProx(placed, i, parts, x, step, bounded)) {
      this.solveNumerically(placed, i, parts, x, step, bounded);
    }
  }

  /** The prox over Rⁿ is the answer if it lies in the set. */
  private takeFreeProx(
    placed: PlacedTerm,
    i: number,
    parts: Parts,
    x: Float64Array,
    step: number,
    bounded: boolean,
  ): boolean {
    const { free, g: projected, model } = this;
    const oracle = oracleOf(placed, parts);
    free.set(x);
    if (oracle?.prox) oracle.prox(i, free, step * placed.term.weight);
    else model.kernel.prox(model.space, placed.address, i, PARTS[parts], free.byteOffset, step, false);
    if (bounded) {
      projected.set(free);
      this.project(projected);
      if (projected.some((entry, j) => entry !== free[j])) return false;
    }
    x.set(free);
    return true;
  }

  private solveNumerically(
    placed: PlacedTerm,
    i: number,
    parts: Parts,
    x: Float64Array,
    step: number,
    bounded: boolean,
  ): void {
    const oracle = oracleOf(placed, parts);
    const evaluate = (u: Float64Array, g: Float64Array): number => {
      this.poll();
      return this.evaluate(placed, i, parts, u, g, 0);
    };
    this.numerical ??= new NumericalProx(x.length, this.model.scratch);
    this.numerical.solve(x, step, evaluate, bounded ? this.project : null, oracle?.wall?.bind(oracle, i, i + 1));
  }
}

/** Whether `parts` takes in the term itself, apart from what it carries. */
function takes({ term }: PlacedTerm, parts: Parts): boolean {
  return term.weight > 0 && (parts === 'all' || parts === term.step);
}

function oracleOf(placed: PlacedTerm, parts: Parts): Oracle | undefined {
  return placed.term.kind === 'oracle' && takes(placed, parts) ? placed.term.oracle : undefined;
}
