import type { Term } from '../../core/problem';
import type { DataSummary } from '../../core/result';
import type { ConvexSet } from '../../core/sets/set';
import type { Indicators } from '../../data/types';
import { VariableFinder } from '../variables';

/** What all the terms of a problem agree on. */
export interface Layout {
  variables: number;
  /** The last variable is an intercept. */
  intercept: boolean;
  /** Some term has components that can carry a spread regulariser. */
  hasData: boolean;
  finder: VariableFinder;
}

/** A term whose data have been read, waiting to learn how many variables the whole problem has. */
export interface TermDraft {
  /** How many variables it uses, intercept included. Unless `exact`, the problem may have more. */
  size?: { variables: number; exact: boolean };
  names?: string[];
  indicators?: Indicators[];
  /** Set, to true or false, by the losses alone. */
  intercept?: boolean;
  /** `max` where users expect to see the values negated. */
  sense?: 'min' | 'max';
  /** A module's own projection, which stands for the set. */
  project?(x: Float64Array): void;
  data?: Omit<DataSummary, 'term'>;
  /** Null for a module that was not loaded. */
  build(layout: Layout, set: ConvexSet): Term | null;
}

export function commonSettings(
  spec: { weight?: number; step?: Term['step'] },
  step: Term['step'] = 'subgradient',
): Pick<Term, 'weight' | 'step'> {
  return { weight: spec.weight ?? 1, step: spec.step ?? step };
}
