export type Variant = 'projectBoth' | 'projectLast' | 'subgradientFirst';

/** Some of the terms of one component. Each operation moves x in place. */
export interface Part {
  /** x ← x − step · g, for a subgradient g at x. */
  descend(x: Float64Array, step: number): void;
  /** x ← argmin of the part plus ‖u − x‖²/(2 · step), over all u. */
  prox(x: Float64Array, step: number): void;
  /** The same over the set, which in general is not the projection of `prox`. */
  proxOverSet(x: Float64Array, step: number): void;
}

/** A component: all of it, and its terms by their `step`. */
export interface Component {
  whole: Part;
  proximal: Part;
  subgradient: Part;
  /** Onto the problem's set. */
  project(x: Float64Array): void;
}

/** What a method does with one component. */
export interface SubStepRule {
  subStep(x: Float64Array, component: Component, step: number): void;
  /** The fused kernel that does the same to built-in terms, far faster. A test holds the two together. */
  kernel?: 'subgradient' | 'proximal' | Variant;
}

/** One pass over the components. */
export interface Cycle {
  rule: SubStepRule;
  /** Sub-step j, from 0, has the size `step / (1 + decay · j)`. */
  step: number;
  decay: number;
  /** The component of each sub-step; null for 0, 1, 2, … */
  order: Uint32Array | null;
  /** Above 0, each subgradient step uses an ε-subgradient of its component with this ε. */
  epsilon: number;
  /** Also compute f at the x that the cycle starts from: while the rows are in cache, or on another thread. */
  evaluate: boolean;
  /** Receives x after each sub-step, one point after the other. For pictures of small problems. */
  path?: Float64Array;
}

/** What the data say about the size of subgradients, weights and spread terms included. */
export interface SubgradientBounds {
  /** ΣCᵢ, where Cᵢ bounds the subgradients of component i on the set. */
  sum: number;
  /** The largest Cᵢ. */
  largest: number;
}

/**
 * A problem's operations, on the kernels, for one run on one thread. Vectors lie in the problem's Arena. Nothing is
 * allocated after the first call of each kind. Long calls look at the run's `interrupted` every few milliseconds, and
 * throw `Interrupted` when it is set.
 */
export interface Engine {
  readonly components: number;
  /** Throws `Unprojectable` where an intersection defeats it. */
  project(x: Float64Array): void;
  /** Projects onto an intersection, and returns the multiplier of each row of its limits, then of each ball. */
  projectWithMultipliers(x: Float64Array): Float64Array;
  value(x: Float64Array): number;
  /** Returns f(x), and sets g to the sum of the components' subgradients, or of their ε-subgradients. */
  subgradient(x: Float64Array, g: Float64Array, epsilon?: number): number;
  /** Σᵢ ‖gᵢ(x)‖ and the largest ‖gᵢ(x)‖. */
  subgradientNorms(x: Float64Array): SubgradientBounds;
  /** Null where subgradients are unbounded on the set, or not known. */
  subgradientBounds(): SubgradientBounds | null;
  /** Moves x through a whole cycle. Returns f at the x that it was given if `evaluate` is set, and NaN if not. */
  cycle(x: Float64Array, cycle: Cycle): number;
  /**
   * The same cycle, one sub-step at a time and far slower. Each Cᵢ is the larger norm of the component's subgradients
   * at the cycle's first point and at its own sub-step, as in (3-26).
   */
  measureCycle(x: Float64Array, cycle: Cycle): SubgradientBounds;
  dispose(): void;
}

/** Ends a run from inside a long cycle. The run keeps what it had before that cycle. */
export class Interrupted extends Error {}

export class Unprojectable extends Error {
  constructor() {
    super(
      'A point could not be projected onto the constraints to rounding: some of them nearly repeat or only just touch ' +
        'each other. Remove or loosen those, or take a smaller step.',
    );
  }
}

/** For work that an interrupted run can do without. */
export function unlessInterrupted<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}
