import type { StepSettings } from '../settings';
import { constant } from './constant';
import { diminishing } from './diminishing';
import { path } from './path';
import { polyak } from './polyak';
import type { FixedRule, LevelRule, LevelState, RuleName } from './rule';
import { target } from './target';

export type AnyRule = FixedRule<RuleName> | LevelRule<RuleName, LevelState>;

const RULES = { constant, diminishing, polyak, target, path } satisfies Record<RuleName, unknown>;

/** For a run without `step`. Its theorem holds for every method, and it needs no f(xᵏ), so a cycle is one pass. */
export const DEFAULT_STEP: StepSettings = { rule: 'diminishing', power: 0.5 };

export function ruleOf({ rule }: StepSettings): AnyRule {
  return RULES[rule] as AnyRule;
}

/** Whether the step depends on f(xᵏ). */
export function isDynamic(step = DEFAULT_STEP): boolean {
  return !('step' in ruleOf(step));
}
