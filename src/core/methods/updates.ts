import { cyclesWithSubSteps } from '../driver/path';
import type { Cycle, SubgradientBounds } from '../engine';
import type { Workspace } from '../method';
import type { RunPlan } from '../plan';
import { Orders } from './orders';
import { allFinite, norm, stepAlong } from '../vectors';

/** How a named method gets from xᵏ to xᵏ⁺¹. */
export interface Update {
  /** Returns f(x). Comes before the `move` from that x. */
  evaluate(x: Float64Array): number;
  /** to ← the point after cycle k from x. */
  move(to: Float64Array, x: Float64Array, k: number, step: number): void;
  /** Both at once, in one pass over the data, where the method can. */
  evaluateAndMove?(to: Float64Array, x: Float64Array, k: number, step: number): number;
  /** Moves x through cycle k in place, and returns the size of the subgradients that it meets. */
  measure(x: Float64Array, k: number, step: number): SubgradientBounds;
  /** The norm of the subgradient that `evaluate` found, where it finds one. */
  subgradientNorm?(): number;
  /** Of cycle k, once it is made, where they were recorded. */
  subSteps?(k: number): Float64Array | undefined;
}

/** x ← P(x − α Σᵢ gᵢ(x)) */
class ClassicUpdate implements Update {
  private readonly g: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly epsilon: number,
  ) {
    this.g = workspace.scratch.f64(workspace.problem.variables);
  }

  evaluate(x: Float64Array): number {
    return this.workspace.engine.subgradient(x, this.g, this.epsilon);
  }

  move(to: Float64Array, x: Float64Array, _k: number, step: number): void {
    stepAlong(to, x, step, this.g);
    if (allFinite(to)) this.workspace.engine.project(to);
  }

  measure(x: Float64Array, k: number, step: number): SubgradientBounds {
    this.evaluate(x);
    this.move(x, x, k, step);
    return { sum: norm(this.g), largest: norm(this.g) };
  }

  subgradientNorm(): number {
    return norm(this.g);
  }
}

/** One step on each component in turn: a subgradient step, a proximal step, or one of each. */
class IncrementalUpdate implements Update {
  private readonly cycle: Cycle;
  private readonly orders: Orders;
  /** Room for the sub-steps of each of the first cycles. */
  private readonly paths: Float64Array[];

  constructor(
    private readonly workspace: Workspace,
    { method, variant, order, seed, epsilon = 0, stepDecay = 0 }: RunPlan,
  ) {
    const { problem, engine, scratch } = workspace;
    const m = engine.components;
    const update = variant ?? (method === 'proximal' ? 'proximal' : 'subgradient');
    this.cycle = { update, step: 0, decay: stepDecay / m, order: null, epsilon, evaluate: false, path: undefined };
    this.orders = new Orders(order, seed, m, scratch);
    const length = problem.variables === 2 ? cyclesWithSubSteps(m) : 0;
    this.paths = Array.from({ length }, () => scratch.f64(2 * m));
  }

  evaluate(x: Float64Array): number {
    return this.workspace.engine.value(x);
  }

  move(to: Float64Array, x: Float64Array, k: number, step: number): void {
    this.cycle.evaluate = false;
    this.run(to, x, k, step);
  }

  evaluateAndMove(to: Float64Array, x: Float64Array, k: number, step: number): number {
    this.cycle.evaluate = true;
    return this.run(to, x, k, step);
  }

  measure(x: Float64Array, k: number, step: number): SubgradientBounds {
    return this.workspace.engine.measureCycle(x, { ...this.cycle, step, order: this.orders.of(k), path: undefined });
  }

  subSteps(k: number): Float64Array | undefined {
    return k < this.paths.length ? this.paths[k] : undefined;
  }

  private run(to: Float64Array, x: Float64Array, k: number, step: number): number {
    const { cycle } = this;
    cycle.step = step;
    cycle.order = this.orders.of(k);
    cycle.path = this.subSteps(k);
    to.set(x);
    return this.workspace.engine.cycle(to, cycle);
  }
}

export function createUpdate(workspace: Workspace, plan: RunPlan): Update {
  return plan.method === 'classic'
    ? new ClassicUpdate(workspace, plan.epsilon ?? 0)
    : new IncrementalUpdate(workspace, plan);
}
