// What the schema, the formula, the snippets, the wizard and the methods know of a function. Its mathematics is the file
// of the same name in kernels/assembly/functions, and a name without such a file does not compile.
import type { LOSS_CODES, REGULARISER_CODES } from '../../kernels/generated/codes';
import type { Pair } from '../notation';

/** A number that the user sets. It is above 0. */
export interface Parameter<Key extends string = string> {
  key: Key;
  meaning: string;
  default: number;
  /** What a snippet and the wizard start from. */
  suggested: number;
  mayBeZero?: boolean;
  below?: number;
}

interface Described {
  /** The model that it makes, and what that is good for. */
  title: string;
  summary: string;
  /** Its value, in words and symbols. */
  adds: string;
}

/** What a row's loss is written in. */
export interface RowNotation {
  /** ⟨aᵢ, x⟩, with an intercept if there is one. */
  fit: Pair;
  /** fit − bᵢ */
  residual: Pair;
  /** bᵢ · fit */
  margin: Pair;
  parameter: Pair;
  /** The data hold shares from 0 to 1, and not two classes. */
  areShares: boolean;
}

export interface Loss<Name extends string = string, Key extends string = string> extends Described {
  name: Name;
  /**
   * What b is. A loss of `numbers` depends on ⟨a,x⟩ − b alone. `counts` are not negative. `labels` are ±1, and `shares`
   * are labels too, or their mean over the trials of a row.
   */
  targets: 'numbers' | 'counts' | 'labels' | 'shares';
  parameter?: Parameter<Key>;
  formula(row: RowNotation): Pair;
  /** Only where its slopes are unbounded: the second derivative that a stable step must allow for, at this target. */
  curvature?(target: number): number;
}

export interface Regulariser<Name extends string = string> extends Described {
  name: Name;
  /** What a prox and `auto` make of it: a square or an absolute value of each variable, or a norm of each group. */
  form: 'quadratic' | 'absolute' | 'norms';
  /** What a larger weight gives, and one to start from. */
  effect: string;
  suggestedWeight: number;
  /** Of the vector that it sees, with or without its factors f. */
  formula(argument: Pair, hasFactors: boolean): Pair;
}

export const defineLoss = <Name extends keyof typeof LOSS_CODES, Key extends string = never>(
  loss: Loss<Name, Key>,
): Loss<Name, Key> => loss;

export const defineRegulariser = <Name extends keyof typeof REGULARISER_CODES>(
  regulariser: Regulariser<Name>,
): Regulariser<Name> => regulariser;
