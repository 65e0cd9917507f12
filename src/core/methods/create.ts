import { createAuto } from '../auto/auto';
import { createBundle } from '../bundle/bundle';
import type { Method, Workspace } from '../method';
import type { RunPlan } from '../plan';
import type { RunResult } from '../result';
import { hasOracle } from './kinds';
import { NamedMethod } from './named';

/** What earlier runs have left to this one. */
export interface Prior {
  /** A bound that was proven optimal, in the sign of the minimisation. */
  provenOptimum?: number;
  resume?: RunResult;
}

export function createMethod(workspace: Workspace, plan: RunPlan, prior: Prior): Method {
  if (plan.method !== 'auto') return new NamedMethod(workspace, plan, prior);
  const { problem } = workspace;
  return hasOracle(problem) || problem.set.kind === 'custom' ? createBundle(workspace) : createAuto(workspace);
}
