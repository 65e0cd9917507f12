import { createAuto } from '../auto/auto';
import { createBundle } from '../bundle/bundle';
import { hasOracle } from '../kinds';
import type { Method, Prior, Workspace } from '../method';
import { methodNamed } from '../methods';
import { NamedMethod } from '../named/run';
import type { RunPlan } from '../plan';

export function createMethod(workspace: Workspace, plan: RunPlan, prior: Prior): Method {
  const { published } = methodNamed(plan.method);
  if (published) return new NamedMethod(workspace, published, plan, prior);
  const { problem } = workspace;
  return hasOracle(problem) || problem.set.kind === 'custom' ? createBundle(workspace) : createAuto(workspace);
}
