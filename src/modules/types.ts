/**
 * Your own functions f₀, f₁, …, whose sum is a term of the objective. Give `value` and `subgradient`, or `evaluate`
 * where one computation yields both. `x` is lent for the call: copy it to keep it, and do not change it.
 */
export interface Components {
  /** How many variables there are, or their names. */
  variables: number | readonly string[];
  /** How many functions there are. Default 1. */
  components?: number;
  /**
   * `min`, the default: the functions are convex. `max`: they are concave, as a Lagrangian bound is; their sum is
   * maximised, and each "subgradient" is a supergradient.
   */
  sense?: 'min' | 'max';
  /** fᵢ(x). Outside its domain, `Infinity`; or `-Infinity` with the sense `max`. */
  value?(i: number, x: Float64Array): number;
  /** One number for each variable. */
  subgradient?(i: number, x: Float64Array): ArrayLike<number>;
  /** `subgradient` may be left out where the value is infinite. */
  evaluate?(i: number, x: Float64Array): { value: number; subgradient?: ArrayLike<number> };
  /** The u that minimises fᵢ(u) + ‖u − x‖²/(2 · step), with −fᵢ for the sense `max`. It may change and return `x`. */
  prox?(i: number, x: Float64Array, step: number): ArrayLike<number>;
  /** A subgradient whose inequality may fail by `epsilon`. */
  epsilonSubgradient?(i: number, x: Float64Array, epsilon: number): ArrayLike<number>;
  /** The nearest point of a closed convex set, which becomes the constraint. It may change and return `x`. */
  project?(x: Float64Array): ArrayLike<number>;
}

/** Makes the components from the term's `options`, once on each thread. */
export type ComponentsFactory<Options = never> = (options: Options) => Components | Promise<Components>;
