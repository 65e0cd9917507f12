import type { Scratch } from '../../kernels/scratch';
import { approach, enterDomain, evaluateInside } from './domain';
import { CuttingPlaneModel } from './model';
import type { Target } from './target';
import { combine, distance, norm } from '../vectors';

const ROUNDING = 8 * Number.EPSILON;

/**
 * The prox of a function known only by values and subgradients. Secant steps find it to rounding where f is smooth,
 * and cutting planes do where f is polyhedral. On a curved kink the value is right to rounding, and the point to
 * about half as many digits.
 */
export class NumericalProx {
  private readonly model: CuttingPlaneModel;
  private readonly best: Float64Array;
  private readonly bestSlope: Float64Array;
  private readonly u: Float64Array;
  private readonly g: Float64Array;
  private readonly previous: Float64Array;
  private readonly previousSlope: Float64Array;
  private readonly image: Float64Array;

  constructor(variables: number, scratch: Scratch) {
    this.model = new CuttingPlaneModel(variables, scratch);
    const vectors = Array.from({ length: 7 }, () => scratch.f64(variables));
    [this.best, this.bestSlope, this.u, this.g, this.previous, this.previousSlope, this.image] = vectors;
  }

  /** x ← argmin over the set of f(u) + ‖u − x‖²/(2 · step). Where no finite value is found, x is only projected. */
  solve(
    x: Float64Array,
    step: number,
    evaluate: Target['evaluate'],
    project: Target['project'],
    wall?: Target['wall'],
  ): void {
    const { best, bestSlope } = this;
    const target = { evaluate, project, wall };
    best.set(x);
    project?.(best);
    if (step > 0 && norm(x) < Infinity) {
      let value = evaluateInside(target, best, bestSlope);
      if (value === Infinity) value = enterDomain(target, this.model, best, bestSlope);
      if (value < Infinity && !this.followSecants(target, x, step)) {
        this.cutPlanes(target, x, step, value);
        this.followSecants(target, x, step);
      }
    }
    x.set(best);
  }

  /** Changes `best` only on success, which is certain: ‖u − P(x − step · g(u))‖ bounds the distance to the prox. */
  private followSecants(target: Target, x: Float64Array, step: number): boolean {
    const { u, g, previous, previousSlope, image } = this;
    u.set(this.best);
    g.set(this.bestSlope);
    let least = Infinity;
    for (let round = 0, setbacks = 0; setbacks < 3; round++) {
      combine(image, x, -step, g);
      target.project?.(image);
      const residual = distance(image, u);
      const damping = round === 0 ? 1 : 1 / (1 + step * this.curvature());
      if (residual <= ROUNDING * (norm(x) + norm(u)) * Math.min(1 / damping, 1e4)) {
        this.best.set(u);
        return true;
      }
      if (!(residual < 0.7 * least)) setbacks++;
      least = Math.min(least, residual);
      previous.set(u);
      previousSlope.set(g);
      for (let j = 0; j < u.length; j++) u[j] += damping * (x[j] - step * g[j] - u[j]);
      target.project?.(u);
      if (evaluateInside(target, u, g) === Infinity) break;
    }
    return false;
  }

  /** Of f, along the last secant step. */
  private curvature(): number {
    const { u, g, previous, previousSlope } = this;
    let rise = 0;
    for (let j = 0; j < u.length; j++) rise += (g[j] - previousSlope[j]) * (u[j] - previous[j]);
    return rise > 0 ? rise / distance(u, previous) ** 2 : 0;
  }

  private cutPlanes(target: Target, x: Float64Array, step: number, startValue: number): void {
    const { model, best, bestSlope, u, g } = this;
    const total = (point: Float64Array, value: number): number => value + distance(point, x) ** 2 / (2 * step);
    let least = total(best, startValue);
    model.reset(target, x, startValue);
    model.add('piece', best, startValue, bestSlope);
    for (let round = 0; round < 200 + 20 * x.length; round++) {
      const level = model.solve(step, 0);
      model.prune(Math.min(3 * x.length + 20, 400));
      const { value, share, exact } = approach(target, model, best, u, g);
      if (share === 0) return;
      const { magnitude } = model.add('piece', u, value, g);
      const solved = exact && value - model.centreValue - level <= 3 * Number.EPSILON * magnitude;
      const repeated = round > 0 && distance(u, this.previous) <= Number.EPSILON * norm(u);
      this.previous.set(u);
      if (total(u, value) <= least + (solved ? ROUNDING * magnitude : 0)) {
        least = total(u, value);
        best.set(u);
        bestSlope.set(g);
        model.moveTo(x, value);
      }
      if (solved || repeated) return;
    }
  }
}
