// What the schema, the command line, the panel and the driver know of a method.
import type { Scratch } from '../../kernels/scratch';
import type { Engine, SubgradientBounds, SubStepRule } from '../engine';
import type { Problem } from '../problem';
import type { MethodSettings } from '../settings';

/** How a method gets from xᵏ to xᵏ⁺¹. */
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

export interface MethodDefinition<Name extends string = string> {
  name: Name;
  summary: string;
  /** The settings of a run that mean something to it. A file that gives another is refused. */
  takes: (keyof MethodSettings)[];
  /** What those that are left out stand for. */
  defaults?: Partial<MethodSettings>;
  /** Absent for `auto`, which has no step rule and no theorem, but a proof. */
  published?: Published;
}

/** A method that follows its paper, with a step rule. core/named runs it. */
export type Published = {
  /** The theorems that cover it: those of the dissertation's chapter 3, or of chapter 4. */
  theory: 'subgradient' | 'proximal';
  /** The terms whose prox it takes. On the others it follows a subgradient, which a long step makes unstable. */
  proxOf: 'none' | 'all' | 'byStep';
} & (
  | /** One sub-step on each component in turn. */ { rule(settings: MethodSettings): SubStepRule }
  | /** One step on the whole sum. */ {
      update(tools: { problem: Problem; engine: Engine; scratch: Scratch }, settings: MethodSettings): Update;
    }
);

export const defineMethod = <Name extends string>(method: MethodDefinition<Name>): MethodDefinition<Name> => method;
