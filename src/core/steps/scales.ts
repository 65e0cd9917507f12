// What the start of a run says about the problem's units. The rules take their defaults from it. Nothing here looks
// at `stop`, so that a longer run begins with the same iterates as a shorter one.
import { hasOracle, isDual } from '../kinds';
import type { Workspace } from '../method';
import { isComponentwise, methodNamed, takesProxOf, type MethodName } from '../methods';
import { distance, norm, stepAlong } from '../vectors';
import { componentCurvature, totalCurvature } from './curvature';
import { searchLine } from './line-search';

export interface Scales {
  /** A good first step, where nothing grows faster than linearly. */
  step: number;
  /** A longer step than this may diverge; +∞ where none can. */
  stable: number;
  /** A decrease of f that is in sight. */
  drop: number;
  /** The C by which a dynamic rule divides its first step. */
  norm: number;
}

/** The first direction shows only the steepest part of the way, and steps shrink later, so start beyond it. */
const BOLDNESS = 3;
/** Components that pull the same way bear a longer incremental step: by this power of how many do. */
const AGREEMENT_POWER = 0.2;
/** Below 2 / curvature, with room for the error of its estimate. */
const STABLE = 1.5;

/** The start, and the ray from it against the subgradient. */
class Probe {
  readonly g: Float64Array;
  readonly value: number;
  /** Σ‖gᵢ‖ */
  readonly sum: number;
  /** ‖g‖, or what unrelated gᵢ would add up to where they cancel by more than that. */
  readonly slope: number;
  private readonly point: Float64Array;

  constructor(
    readonly workspace: Workspace,
    readonly x: Float64Array,
  ) {
    const { engine, scratch } = workspace;
    this.g = scratch.f64(x.length);
    this.point = scratch.f64(x.length);
    this.value = engine.subgradient(x, this.g);
    this.sum = engine.subgradientNorms(x).sum || 1;
    this.slope = Math.max(norm(this.g), this.sum / Math.sqrt(engine.components));
  }

  pointAt(t: number): Float64Array {
    stepAlong(this.point, this.x, t, this.g);
    this.workspace.engine.project(this.point);
    return this.point;
  }

  readonly valueAt = (t: number): number => this.workspace.engine.value(this.pointAt(t));
}

/** A classic step that covers the way that is in sight, and what it gains. */
function reachOf({ workspace, value, slope, sum, valueAt }: Probe): { t: number; drop: number } {
  const size = Math.abs(value) || 1;
  // Polyak's steps to the level 0, in the classic form and in the incremental one.
  const [bold, timid] = [size / slope / slope, size / sum / sum];
  if (workspace.problem.terms.some(({ kind }) => kind === 'oracle' || kind === 'choices')) {
    const range = { guess: bold, least: 1e-8 * bold, most: Infinity };
    return searchLine(valueAt, value, range) ?? { t: timid, drop: size };
  }
  // Here f ≥ 0, so the bold step is right from afar. The search shortens it for a start near a solution.
  const found = searchLine(valueAt, value, { guess: bold / 4, least: timid / 4, most: bold / 4 });
  return { t: found ? 4 * found.t : timid, drop: size };
}

function stableStep(probe: Probe, method: MethodName, reach: number): number {
  if (methodNamed(method).published?.proxOf === 'all') return Infinity;
  const { workspace, x, slope } = probe;
  const { problem, engine } = workspace;
  const explicit = problem.terms.filter((term) => !takesProxOf(method, term));
  const curvature = isComponentwise(method)
    ? componentCurvature(explicit, engine.components)
    : totalCurvature(workspace, x, reach * slope);
  return Math.min(STABLE / curvature || Infinity, hasOracle(problem) ? stableForOracle(probe, reach) : Infinity);
}

/** The curvature of a formula is not known. If its subgradients grow further on, measure it across the minimum. */
function stableForOracle(probe: Probe, reach: number): number {
  const { engine, scratch } = probe.workspace;
  const inside = Number.isFinite(probe.valueAt(16 * reach));
  if (inside && engine.subgradientNorms(probe.pointAt(16 * reach)).sum <= 3 * probe.sum) return Infinity;
  const beyond = probe.pointAt(2 * reach);
  const g = scratch.f64(beyond.length);
  if (!Number.isFinite(engine.subgradient(beyond, g))) return reach / 2;
  return Math.min(reach, (STABLE * distance(beyond, probe.x)) / distance(g, probe.g) || reach);
}

function boldness({ workspace, slope, sum }: Probe, method: MethodName): number {
  // Distances and regularisers are alike in all directions, so no longer way lies hidden.
  if (workspace.problem.terms.every(({ kind }) => kind === 'distance' || kind === 'regulariser')) return 1 / BOLDNESS;
  if (!isComponentwise(method)) return BOLDNESS;
  // Projecting onto x ≥ 0 after each sub-step lifts the multipliers that belong at 0, the more the longer the step.
  if (isDual(workspace.problem)) return 1;
  return BOLDNESS * (workspace.engine.components * (slope / sum) ** 2) ** AGREEMENT_POWER;
}

export function measureScales(workspace: Workspace, method: MethodName, x: Float64Array, norm: number): Scales {
  const probe = new Probe(workspace, x);
  const { t, drop } = reachOf(probe);
  return { step: t * boldness(probe, method), stable: stableStep(probe, method, t), drop, norm };
}

/** The D of αₖ = D / (k + 1)^power. Every power then has the same step at cycle 100, unless that is not stable. */
export function firstStep({ step, stable }: Scales, power: number): number {
  return Math.min(stable, step * 100 ** (Math.min(power, 1) - 0.5));
}

/** The δ₀ with which a dynamic rule starts at a good step. With C = ΣCᵢ that is often far more than f − f*. */
export function firstDelta({ step, stable, norm }: Scales, gamma: number): number {
  return (Math.min(step, stable) * norm * norm) / gamma;
}
