import type { Arena } from '../../kernels/arena';
import { addressOf, host } from '../../kernels/load';
import { Scratch } from '../../kernels/scratch';
import { soloTeam, type Team } from '../../kernels/team';
import { Interrupted, Unprojectable, type Cycle, type Engine, type SubgradientBounds } from '../engine';
import type { Problem } from '../problem';
import { Image } from './image';
import { Pass } from './pass';
import { FAILURES, UPDATES } from './records';
import { Stepper } from './stepper';

export interface EngineOptions {
  team?: Team;
  interrupted?: () => boolean;
}

export function createEngine(problem: Problem, arena: Arena, options: EngineOptions = {}): Engine {
  const { team = soloTeam(arena), interrupted } = options;
  return new KernelEngine(new Image(problem, new Scratch(arena)), team, interrupted);
}

class KernelEngine implements Engine {
  readonly components: number;
  private readonly pass: Pass;
  private readonly stepper: Stepper;
  private readonly origin: Float64Array;
  /** A sum and a maximum. */
  private readonly totals: Float64Array;
  private readonly poll: () => void;
  private multipliers: Float64Array | undefined;
  private bounds: SubgradientBounds | null | undefined;

  constructor(
    private readonly image: Image,
    team: Team,
    interrupted: (() => boolean) | undefined,
  ) {
    this.poll = () => {
      if (interrupted?.()) throw new Interrupted();
    };
    this.components = image.components;
    this.pass = new Pass(image, team, this.poll);
    this.stepper = new Stepper(image, (x) => this.project(x), this.poll);
    this.origin = image.scratch.f64(image.problem.variables);
    this.totals = image.scratch.f64(2);
  }

  project(x: Float64Array): void {
    const { kernel, space, problem } = this.image;
    if (problem.set.project) return problem.set.project(x);
    host.poll = this.poll;
    kernel.project(space, x.byteOffset);
    if (problem.set.kind === 'intersection') this.checkSolved();
  }

  projectWithMultipliers(x: Float64Array): Float64Array {
    const { kernel, space, problem, scratch } = this.image;
    const { limits, balls } = problem.set;
    this.multipliers ??= scratch.f64(limits.reduce((count, { matrix }) => count + matrix.rows, balls.length));
    this.origin.set(x);
    host.poll = this.poll;
    kernel.projectWithMultipliers(space, this.origin.byteOffset, this.multipliers.byteOffset);
    // Whoever uses multipliers checks them, so inexact ones do no harm.
    kernel.takeFailure(space);
    x.set(this.origin);
    return this.multipliers;
  }

  value(x: Float64Array): number {
    let value = 0;
    for (const placed of this.image.terms) value += this.pass.sum(placed, x, null, 0);
    return value;
  }

  subgradient(x: Float64Array, g: Float64Array, epsilon = 0): number {
    let value = 0;
    g.fill(0);
    for (const placed of this.image.terms) value += this.pass.sum(placed, x, g, epsilon);
    return value;
  }

  subgradientNorms(x: Float64Array): SubgradientBounds {
    const { kernel, space, terms } = this.image;
    const totals = this.totals.fill(0);
    host.poll = this.poll;
    for (const placed of terms) {
      if (placed.term.kind !== 'oracle') kernel.addNorms(space, placed.address, x.byteOffset, totals.byteOffset);
      else {
        for (let component = placed.first; component < placed.end; component++) {
          const norm = this.stepper.norm(component, x);
          totals[0] += norm;
          totals[1] = Math.max(totals[1], norm);
        }
      }
    }
    return { sum: totals[0], largest: totals[1] };
  }

  subgradientBounds(): SubgradientBounds | null {
    const { kernel, space, terms } = this.image;
    if (terms.some(({ term }) => term.kind === 'oracle')) return null;
    if (this.bounds === undefined) {
      const totals = this.totals.fill(0);
      host.poll = this.poll;
      for (const { address } of terms) kernel.addBounds(space, address, totals.byteOffset);
      this.bounds = Number.isFinite(totals[0]) ? { sum: totals[0], largest: totals[1] } : null;
    }
    return this.bounds;
  }

  cycle(x: Float64Array, cycle: Cycle): number {
    const { kernel, space } = this.image;
    const { order, evaluate } = cycle;
    const inKernel = this.hasKernel(cycle);
    // In another order a row may come twice or never, so only the cyclic order evaluates as it goes.
    const fused = evaluate && !order && inKernel;
    const length = order ? order.length : this.components;
    if (fused) this.origin.set(x);
    this.describe(cycle, cycle.path, fused ? this.origin : undefined);
    const unswept = evaluate ? this.valueOfUnswept(x, fused) : NaN;

    host.poll = this.poll;
    for (let at = 0; at < length;) {
      if (inKernel) at = kernel.walk(space, x.byteOffset, at, length);
      if (at < length) at = this.stepper.advance(x, cycle, at, length);
    }
    this.checkSolved(cycle.step);
    return unswept + kernel.originValue(space);
  }

  measureCycle(x: Float64Array, cycle: Cycle): SubgradientBounds {
    const { kernel, space } = this.image;
    const { order } = cycle;
    this.origin.set(x);
    this.describe(cycle);
    host.poll = this.poll;
    const met = { sum: 0, largest: 0 };
    for (let at = 0; at < (order?.length ?? this.components); at++) {
      if (at % 256 === 255) this.poll();
      const component = order ? order[at] : at;
      const norm = Math.max(this.componentNorm(component, this.origin), this.componentNorm(component, x));
      met.sum += norm;
      met.largest = Math.max(met.largest, norm);
      const isTaken = this.hasKernel(cycle) && kernel.walk(space, x.byteOffset, at, at + 1) > at;
      if (!isTaken) this.stepper.advance(x, cycle, at, at + 1);
    }
    kernel.takeFailure(space);
    return met;
  }

  dispose(): void {
    this.image.scratch.release();
  }

  private hasKernel({ rule }: Cycle): boolean {
    return rule.kernel !== undefined && this.image.problem.set.kind !== 'custom';
  }

  private describe({ rule, step, decay, epsilon, order }: Cycle, path?: Float64Array, origin?: Float64Array): void {
    const { kernel, space } = this.image;
    if (rule.kernel !== 'subgradient') this.image.prepareProx();
    const update = UPDATES[rule.kernel ?? 'subgradient'];
    kernel.describeCycle(space, update, step, decay, epsilon, addressOf(order), addressOf(path), addressOf(origin));
  }

  private checkSolved(step?: number): void {
    const failure = this.image.kernel.takeFailure(this.image.space);
    if (failure & FAILURES.prox) {
      throw new Error(
        `A proximal step ${step ? `of size ${step} ` : ''}could not be solved to rounding: it is too large for the ` +
          'scale of the data. Use a smaller step, or fewer rows in a component.',
      );
    }
    if (failure & FAILURES.projection) throw new Unprojectable();
  }

  private componentNorm(component: number, x: Float64Array): number {
    const { kernel, space } = this.image;
    const placed = this.image.termOf(component);
    if (placed.term.kind === 'oracle') return this.stepper.norm(component, x);
    return kernel.componentNorm(space, placed.address, component - placed.first, x.byteOffset);
  }

  /** The value of the terms that the cycle will not evaluate on its way. */
  private valueOfUnswept(x: Float64Array, fused: boolean): number {
    const { kernel, space, terms } = this.image;
    let value = 0;
    for (const placed of terms) {
      if (!fused || !kernel.canSweep(space, placed.address)) value += this.pass.sum(placed, x, null, 0);
    }
    return value;
  }
}
