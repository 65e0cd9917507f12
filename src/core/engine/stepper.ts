import { NumericalProx } from '../bundle/prox';
import type { Component, Cycle, Part } from '../engine';
import type { Oracle } from '../oracle';
import { isSeparable } from '../sets/set';
import { norm, stepAlong } from '../vectors';
import type { Image, PlacedTerm } from './image';
import { oracleEpsilon, oracleSlice } from './oracles';
import { PARTS, type Parts } from './records';

/** Sub-steps on built-in terms are short, so only one in this many looks at the clock. */
const POLL_EVERY = 256;

/** Takes sub-steps by a method's own text: on an oracle, on a custom set, and wherever the method has no kernel. */
export class Stepper implements Component {
  readonly whole = this.part('all');
  readonly proximal = this.part('proximal');
  readonly subgradient = this.part('subgradient');
  /** The current component: number i of a term. */
  private placed!: PlacedTerm;
  private i = 0;
  private epsilon = 0;
  private readonly g: Float64Array;
  private readonly free: Float64Array;
  private numerical: NumericalProx | undefined;

  constructor(
    private readonly image: Image,
    readonly project: (x: Float64Array) => void,
    private readonly poll: () => void,
  ) {
    this.g = image.scratch.f64(image.problem.variables);
    this.free = image.scratch.f64(image.problem.variables);
  }

  /** Takes sub-step `at`, and perhaps some more before `end`. Returns the next one to take. */
  advance(x: Float64Array, cycle: Cycle, at: number, end: number): number {
    const component = cycle.order ? cycle.order[at] : at;
    const step = cycle.step / (1 + cycle.decay * at);
    this.turnTo(component, at);
    this.epsilon = cycle.epsilon;
    const taken = this.descendAlone(x, step, cycle, end - at);
    if (taken > 0) return at + taken;
    cycle.rule.subStep(x, this, step);
    cycle.path?.set(x, at * x.length);
    return at + 1;
  }

  /** The norm of the subgradient of one component. */
  norm(component: number, x: Float64Array): number {
    this.turnTo(component, component);
    this.evaluate('all', x, this.g, 0);
    return norm(this.g);
  }

  private turnTo(component: number, count: number): void {
    this.placed = this.image.termOf(component);
    this.i = component - this.placed.first;
    const callsUser = this.oracleOf('all')?.usersCode || this.image.problem.set.kind === 'custom';
    if (callsUser || count % POLL_EVERY === POLL_EVERY - 1) this.poll();
  }

  private part(parts: Parts): Part {
    return {
      descend: (x, step) => {
        this.evaluate(parts, x, this.g, this.epsilon);
        stepAlong(x, x, step, this.g);
      },
      prox: (x, step) => this.prox(parts, x, step, false),
      proxOverSet: (x, step) => this.prox(parts, x, step, this.image.problem.set.kind !== 'free'),
    };
  }

  /** Leaves plain subgradient steps to an oracle that has a loop for them. Returns how many it took. */
  private descendAlone(x: Float64Array, step: number, cycle: Cycle, most: number): number {
    const { placed, i } = this;
    const { set } = this.image.problem;
    const { kernel } = cycle.rule;
    const oracle = this.oracleOf(kernel === 'subgradient' ? 'all' : 'subgradient');
    if (!oracle?.descend || !kernel || kernel === 'proximal' || placed.carried.length > 0 || cycle.path) return 0;
    if (!isSeparable(set) || (cycle.epsilon > 0 && oracle.epsilonSubgradient)) return 0;
    const count = cycle.order || cycle.decay !== 0 ? 1 : Math.min(oracleSlice(oracle), oracle.components - i, most);
    if (count > 1 && i > 0) this.poll();
    oracle.descend(i, i + count, x, step * placed.term.weight, set.kind === 'box' ? set : null);
    return count;
  }

  /** The value of some parts of the component. Sets g to their subgradient. */
  private evaluate(parts: Parts, x: Float64Array, g: Float64Array, epsilon: number): number {
    const { placed, i, image } = this;
    const { weight } = placed.term;
    g.fill(0);
    const value = image.kernel.evaluateComponent(placed.address, i, PARTS[parts], x.byteOffset, g.byteOffset, epsilon);
    const oracle = this.oracleOf(parts);
    if (!oracle) return value;
    if (epsilon === 0 || !oracle.epsilonSubgradient) return value + weight * oracle.evaluate(i, x, g, weight);
    // No caller needs the value along with an ε-subgradient.
    oracle.epsilonSubgradient(i, x, oracleEpsilon(placed, epsilon), g, weight);
    return NaN;
  }

  private prox(parts: Parts, x: Float64Array, step: number, bounded: boolean): void {
    const { placed, i } = this;
    const { kernel, space, problem } = this.image;
    const oracle = this.oracleOf(parts);
    const carries = placed.carried.some((term) => parts === 'all' || term.step === parts);
    if (step === 0 || !(carries || this.takes(parts))) {
      if (bounded) this.project(x);
    } else if (!oracle && !(bounded && problem.set.kind === 'custom')) {
      kernel.prox(space, placed.address, i, PARTS[parts], x.byteOffset, step, bounded);
    } else if ((oracle && (carries || !oracle.prox)) || !this.takeFreeProx(parts, x, step, bounded)) {
      this.solveNumerically(parts, x, step, bounded);
    }
  }

  /** The prox over Rⁿ is the answer if it lies in the set. */
  private takeFreeProx(parts: Parts, x: Float64Array, step: number, bounded: boolean): boolean {
    const { placed, i, free, g: projected, image } = this;
    const oracle = this.oracleOf(parts);
    free.set(x);
    if (oracle?.prox) oracle.prox(i, free, step * placed.term.weight);
    else image.kernel.prox(image.space, placed.address, i, PARTS[parts], free.byteOffset, step, false);
    if (bounded) {
      projected.set(free);
      this.project(projected);
      if (projected.some((entry, j) => entry !== free[j])) return false;
    }
    x.set(free);
    return true;
  }

  private solveNumerically(parts: Parts, x: Float64Array, step: number, bounded: boolean): void {
    const oracle = this.oracleOf(parts);
    const evaluate = (u: Float64Array, g: Float64Array): number => {
      this.poll();
      return this.evaluate(parts, u, g, 0);
    };
    const wall = oracle?.wall?.bind(oracle, this.i, this.i + 1);
    this.numerical ??= new NumericalProx(x.length, this.image.scratch);
    this.numerical.solve(x, step, evaluate, bounded ? this.project : null, wall);
  }

  /** Whether `parts` takes in the term itself, apart from what it carries. */
  private takes(parts: Parts): boolean {
    const { term } = this.placed;
    return term.weight > 0 && (parts === 'all' || parts === term.step);
  }

  private oracleOf(parts: Parts): Oracle | undefined {
    const { term } = this.placed;
    return term.kind === 'oracle' && this.takes(parts) ? term.oracle : undefined;
  }
}
