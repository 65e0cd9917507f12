import type { StepSettings } from '../settings';
import type { Scales } from './scales';

export type RuleName = StepSettings['rule'];
export type Given<Name extends RuleName> = Extract<StepSettings, { rule: Name }>;
/** With every default filled in. C stays open: it may be a running estimate. */
export type Settled<Name extends RuleName = RuleName> = Name extends RuleName
  ? Given<Name> & Required<Omit<Given<Name>, 'subgradientBound'>>
  : never;

/** All that a rule remembers from one cycle to the next. It is saved as JSON, so every number is finite. */
export type LevelState = Record<string, number> & { level: number };

/** A step that is known in advance, so that f(xᵏ) can be computed during cycle k. */
export interface FixedRule<Name extends RuleName> {
  settle(given: Given<Name>, scales: () => Scales): Settled<Name>;
  step(settings: Settled<Name>, k: number): number;
}

/** αₖ = γ (f(xᵏ) − levelₖ) / C², where the rules differ in their level. */
export interface LevelRule<Name extends RuleName, State extends LevelState> {
  settle(given: Given<Name>, scales: () => Scales): Settled<Name>;
  /** `value` is f(x⁰). */
  start(settings: Settled<Name>, value: number, optimum: number | undefined): State;
  /** `value` is f(xᵏ), and `travelled` is α C of the cycle that led to xᵏ. Not called for x⁰. */
  advance(settings: Settled<Name>, state: State, value: number, travelled: number): void;
}

/** Defaults are rounded, so that they can be read, and copied into a problem file to the same effect. */
export function rounded(value: number): number {
  return Number(Math.min(Math.max(value, 1e-300), 1e300).toPrecision(3));
}
