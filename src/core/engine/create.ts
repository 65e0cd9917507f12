import type { Arena } from '../../kernels/arena';
import { host } from '../../kernels/load';
import { Scratch } from '../../kernels/scratch';
import { soloTeam, type Team } from '../../kernels/team';
import { Interrupted, type Cycle, type Engine, type SubgradientBounds } from '../engine';
import type { Problem } from '../problem';
import { addressOf, UPDATES } from './kernel';
import { Model } from './model';
import { Pass } from './pass';
import { Stepper } from './stepper';

export interface EngineOptions {
  team?: Team;
  interrupted?: () => boolean;
}

export function createEngine(problem: Problem, arena: Arena, options: EngineOptions = {}): Engine {
  const { team = soloTeam(arena), interrupted } = options;
  return new KernelEngine(new Model(problem, new Scratch(arena)), team, interrupted);
}

class KernelEngine implements Engine {
  readonly components: number;
  private readonly pass: Pass;
  private readonly stepper: Stepper;
  private readonly origin: Float64Array;
  /** A sum and a maximum. */
  private readonly totals: Float64Array;
  private readonly poll: () => void;
  private bounds: SubgradientBounds | null | undefined;

  constructor(
    private readonly model: Model,
    team: Team,
    interrupted: (() => boolean) | undefined,
  ) {
    this.poll = () => {
      if (interrupted?.()) throw new Interrupted();
    };
    this.components = model.components;
    this.pass = new Pass(model, team, this.poll);
    this.stepper = new Stepper(model, (x) => this.project(x), this.poll);
    this.origin = model.scratch.f64(model.problem.variables);
    this.totals = model.scratch.f64(2);
  }

  project(x: Float64Array): void {
    const { kernel, space, problem } = this.model;
    if (problem.set.kind === 'custom') problem.set.project(x);
    else kernel.project(space, x.byteOffset);
  }

  value(x: Float64Array): number {
    let value = 0;
    for (const placed of this.model.terms) value += this.pass.sum(placed, x, null, 0);
    return value;
  }

  subgradient(x: Float64Array, g: Float64Array, epsilon = 0): number {
    let value = 0;
    g.fill(0);
    for (const placed of this.model.terms) value += this.pass.sum(placed, x, g, epsilon);
    return value;
  }

  subgradientNorms(x: Float64Array): SubgradientBounds {
    const { kernel, space, terms } = this.model;
    const totals = this.totals.fill(0);
    host.poll = this.poll;
    for (const placed of terms) {
      if (placed.term.kind !== 'oracle') kernel.addNorms(space, placed.address, x.byteOffset, totals.byteOffset);
      else {
        for (let i = 0; i < placed.end - placed.first; i++) {
          const norm = this.stepper.norm(placed, i, x);
          totals[0] += norm;
          totals[1] = Math.max(totals[1], norm);
        }
      }
    }
    return { sum: totals[0], largest: totals[1] };
  }

  subgradientBounds(): SubgradientBounds | null {
    const { kernel, space, terms } = this.model;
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
    const { kernel, space, problem } = this.model;
    const { update, step, decay, epsilon, order, evaluate, path } = cycle;
    const custom = problem.set.kind === 'custom';
    // In another order a row may come twice or never, so only the cyclic order evaluates as it goes.
    const fused = evaluate && !order && !custom;
    const length = order ? order.length : this.components;
    if (update !== 'subgradient') this.model.prepareProx();
    if (fused) this.origin.set(x);
    const origin = fused ? this.origin.byteOffset : 0;
    kernel.describeCycle(space, UPDATES[update], step, decay, epsilon, addressOf(order), addressOf(path), origin);
    const unswept = evaluate ? this.valueOfUnswept(x, fused) : NaN;

    host.poll = this.poll;
    for (let at = 0; at < length;) {
      if (!custom) at = kernel.walk(space, x.byteOffset, at, length);
      if (at < length) at = this.stepper.advance(x, cycle, at, length);
    }
    if (update !== 'subgradient' && kernel.proxFailed(space)) {
      throw new Error(
        `A proximal step of size ${step} could not be solved to rounding: it is too large for the scale of the data. ` +
          'Use a smaller step, or fewer rows in a component.',
      );
    }
    return unswept + kernel.originValue(space);
  }

  measureCycle(x: Float64Array, cycle: Cycle): SubgradientBounds {
    const { kernel, space, problem } = this.model;
    const { update, step, decay, epsilon, order } = cycle;
    if (update !== 'subgradient') this.model.prepareProx();
    this.origin.set(x);
    kernel.describeCycle(space, UPDATES[update], step, decay, epsilon, addressOf(order), 0, 0);
    host.poll = this.poll;
    const met = { sum: 0, largest: 0 };
    for (let at = 0; at < (order?.length ?? this.components); at++) {
      if (at % 256 === 255) this.poll();
      const component = order ? order[at] : at;
      const norm = Math.max(this.componentNorm(component, this.origin), this.componentNorm(component, x));
      met.sum += norm;
      met.largest = Math.max(met.largest, norm);
      const isTaken = problem.set.kind !== 'custom' && kernel.walk(space, x.byteOffset, at, at + 1) > at;
      if (!isTaken) this.stepper.advance(x, cycle, at, at + 1);
    }
    return met;
  }

  dispose(): void {
    this.model.scratch.release();
  }

  private componentNorm(component: number, x: Float64Array): number {
    const { kernel, space } = this.model;
    const placed = this.model.termOf(component);
    const i = component - placed.first;
    if (placed.term.kind === 'oracle') return this.stepper.norm(placed, i, x);
    return kernel.componentNorm(space, placed.address, i, x.byteOffset);
  }

  /** The value of the terms that the cycle will not evaluate on its way. */
  private valueOfUnswept(x: Float64Array, fused: boolean): number {
    const { kernel, space, terms } = this.model;
    let value = 0;
    for (const placed of terms) {
      if (!fused || !kernel.canSweep(space, placed.address)) value += this.pass.sum(placed, x, null, 0);
    }
    return value;
  }
}
