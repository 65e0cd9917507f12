import type { Arena } from '../../kernels/arena';
import { Scratch } from '../../kernels/scratch';
import { createEngine } from '../engine/create';
import { componentsOf, type Problem, type Term } from '../problem';
import { evenSample } from '../random';
import type { Picture, RunResult } from '../result';
import { frameOf, outlineOf, type Pair } from './frame';
import { sampleTerm } from './sample';

/** A term with more rows is drawn from a sample of them. */
const MOST_ROWS = 4000;
const MOST_POINTS = 2000;
/** Rows times grid points. */
const MOST_WORK = 1e7;
/** A user's own function may take any time, so it is timed. */
const ORACLE_MILLISECONDS = 1000;
const [COARSEST, FINEST] = [9, 101];

/** The background of a problem in two variables. Undefined for any other, and where even a coarse grid is too dear. */
export function drawPicture(problem: Problem, arena: Arena, runs: RunResult[]): Picture | undefined {
  if (problem.variables !== 2) return undefined;
  const scratch = new Scratch(arena);
  const terms = problem.terms.map((term) => sampleTerm(term, MOST_ROWS, scratch));
  const engine = createEngine({ ...problem, terms }, arena);
  try {
    const x = scratch.f64(2);
    const project = (point: Pair): Pair => {
      x.set(point);
      return attempt(() => (engine.project(x), [x[0], x[1]]), [NaN, NaN]);
    };
    const valueAt = (point: Pair): number | null => {
      x.set(point);
      const value = attempt(() => engine.value(x), NaN);
      return Number.isFinite(value) ? (problem.sense === 'max' ? 0 - value : value) : null;
    };
    const points = dataPoints(problem);
    const frame = frameOf(problem, runs, points, project);
    const size = gridSize(terms, () => valueAt(gridPoint(frame, 3, 4)));
    if (size < COARSEST || !frame.every(([low, high]) => Number.isFinite(high - low))) return undefined;

    const values = Array.from({ length: size * size }, (_, index) => valueAt(gridPoint(frame, size, index)));
    const picture: Picture = { xRange: frame[0], yRange: frame[1], size, values };
    const outline = problem.set.kind === 'free' ? [] : outlineOf(frame, project);
    if (outline.length > 0) picture.feasible = outline;
    if (points.length > 0) picture.points = points;
    if (terms.some((term, index) => term !== problem.terms[index])) picture.sampled = MOST_ROWS;
    return picture;
  } finally {
    engine.dispose();
    scratch.release();
  }
}

/** A user's code may throw at a point that no run visits. That leaves a hole in the picture, and spoils no result. */
function attempt<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch {
    return otherwise;
  }
}

function gridPoint(frame: Pair[], size: number, index: number): Pair {
  const cells = [index % size, Math.floor(index / size)];
  return frame.map(([low, high], axis) => low + (cells[axis] / (size - 1)) * (high - low)) as Pair;
}

function gridSize(terms: Term[], evaluate: () => void): number {
  const work = terms.reduce((sum, term) => sum + workOf(term), 1);
  const size = Math.min(FINEST, Math.max(COARSEST, Math.floor(Math.sqrt(MOST_WORK / work))));
  if (!terms.some((term) => term.kind === 'oracle')) return size;
  // The quickest of three, since the first call compiles and any may be held up.
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    evaluate();
    return performance.now() - start;
  });
  return Math.min(size, Math.floor(Math.sqrt(ORACLE_MILLISECONDS / Math.min(...times))));
}

function workOf(term: Term): number {
  if (term.kind === 'loss') return term.matrix.rows;
  if (term.kind === 'distance') return term.points.rows;
  return term.kind === 'choices' ? term.costs.length : componentsOf(term);
}

function dataPoints({ terms }: Problem): Pair[] {
  return terms.flatMap((term) => {
    if (term.kind !== 'distance') return [];
    const { rows, values } = term.points;
    return Array.from(evenSample(rows, MOST_POINTS), (row): Pair => [values[2 * row], values[2 * row + 1]]);
  });
}
