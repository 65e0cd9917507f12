import type { Iterate } from '../method';
import type { Path } from '../result';

const PATH_CYCLES = 200;
const SUB_STEPS = 2000;

/** For how many cycles the path of a run in two variables holds every sub-step. Later cycles are one segment each. */
export function cyclesWithSubSteps(components: number): number {
  return Math.min(PATH_CYCLES, Math.floor(SUB_STEPS / components));
}

/** Keeps the first cycles of a run in two variables. */
export class PathRecorder {
  private readonly path: Path;

  constructor(earlier?: Path) {
    this.path = { points: [...(earlier?.points ?? [])], cycleStarts: [...(earlier?.cycleStarts ?? [])] };
  }

  add(cycle: number, { x, subSteps }: Iterate): void {
    const { points, cycleStarts } = this.path;
    if (cycle > PATH_CYCLES || cycle !== cycleStarts.length) return;
    const coordinates = subSteps ?? x;
    if (!coordinates.every(Number.isFinite)) return;
    for (let i = 0; i < coordinates.length; i += 2) points.push([coordinates[i] + 0, coordinates[i + 1] + 0]);
    cycleStarts.push(points.length - 1);
  }

  all(): Path {
    return this.path;
  }
}
