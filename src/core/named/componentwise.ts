import { cyclesWithSubSteps } from '../driver/path';
import type { Cycle, SubgradientBounds, SubStepRule } from '../engine';
import type { Workspace } from '../method';
import type { Update } from '../methods/definition';
import type { MethodSettings } from '../settings';
import { Orders } from './orders';

/** The cycle of a method that takes one sub-step on each component in turn. */
export class ComponentwiseUpdate implements Update {
  private readonly cycle: Cycle;
  private readonly orders: Orders;
  /** Room for the sub-steps of each of the first cycles. */
  private readonly paths: Float64Array[];

  constructor(
    private readonly workspace: Workspace,
    rule: SubStepRule,
    { order, seed, epsilon = 0, stepDecay = 0 }: MethodSettings,
  ) {
    const { problem, engine, scratch } = workspace;
    const m = engine.components;
    this.cycle = { rule, step: 0, decay: stepDecay / m, order: null, epsilon, evaluate: false, path: undefined };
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
