import type { Workspace } from '../method';
import type { State } from './state';
import { blend, finiteOrNull, toPlain } from '../vectors';

type AverageState = NonNullable<State['average']>;

/** Σ αⱼxʲ / Σ αⱼ over the steps taken so far. */
export class Average {
  x: Float64Array;
  value = NaN;
  private weight = 0;
  private next: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    state?: AverageState,
  ) {
    const { scratch, problem } = workspace;
    this.x = scratch.f64(problem.variables);
    this.next = scratch.f64(problem.variables);
    if (!state) return;
    this.x.set(state.mean);
    this.weight = state.weight;
    this.value = state.value ?? NaN;
  }

  /** Changes nothing if it is interrupted. */
  add(x: Float64Array, step: number): void {
    const { engine } = this.workspace;
    const { next } = this;
    const weight = this.weight + step;
    if (!(weight > 0)) return;
    blend(next, this.x, step / weight, x);
    // A mean of feasible points is feasible but for rounding.
    engine.project(next);
    this.value = engine.value(next);
    this.weight = weight;
    this.next = this.x;
    this.x = next;
  }

  state(): AverageState {
    return { mean: toPlain(this.x), weight: this.weight, value: finiteOrNull(this.value) };
  }
}
