// Which part of the plane a picture shows, and the feasible set's outline there.
import { extent } from 'd3-array';
import type { Problem } from '../problem';
import type { RunResult } from '../result';

export type Pair = [number, number];
export type Projection = (point: Pair) => Pair;

/** A picture is square, and keeps angles true unless one side would be this many times too long. */
const SQUARE_UP_TO = 4;
const OUTLINE_POINTS = 90;

const isFinitePair = (point: number[]): point is Pair => point.length === 2 && point.every(Number.isFinite);

function boxAround(points: Pair[]): Pair[] {
  return [0, 1].map((axis) => extent(points, (point) => point[axis]) as Pair);
}

/** The ranges of x and y: the start, the answers and the data, with as much of the paths and the set as is near. */
export function frameOf(problem: Problem, runs: RunResult[], data: Pair[], project: Projection): Pair[] {
  const known = problem.optimum.point ? [Array.from(problem.optimum.point)] : [];
  const answers = runs.filter(({ status }) => status !== 'unbounded').map(({ x }) => x);
  const core = [project([problem.start[0], problem.start[1]]), ...known, ...answers, ...data].filter(isFinitePair);
  if (core.length === 0) core.push([0, 0]);
  const box = boxAround(core);
  const [middleX, middleY] = box.map(([low, high]) => low / 2 + high / 2);
  const size = Math.max(...box.map(([low, high]) => high - low)) || Math.hypot(middleX, middleY) || 1;
  const isNear = ([x, y]: Pair): boolean => Math.max(Math.abs(x - middleX), Math.abs(y - middleY)) <= 2 * size;

  const far = 1000 * size;
  const tips = [-far, far].flatMap((away) => [project([middleX + away, middleY]), project([middleX, middleY + away])]);
  const walked = runs.flatMap(({ path }) => path?.points ?? []);
  const shown = boxAround([...core, ...[...walked, ...tips].filter(isNear)]);

  const spans = shown.map(([low, high]) => high - low);
  const longest = Math.max(...spans) || size;
  const isRound = data.length > 0 || problem.set.kind !== 'free';
  return shown.map(([low, high], axis) => {
    const stretched = !isRound && spans[axis] * SQUARE_UP_TO < longest && spans[axis] > 1e-9 * longest;
    const middle = low / 2 + high / 2;
    const half = Math.max(0.65 * (stretched ? spans[axis] : longest), 1e-9 * Math.abs(middle));
    return [middle - half, middle + half];
  });
}

/**
 * The projection of a border just outside the frame. Every point of the set's boundary in the frame is the projection
 * of a point of that border, so this one way serves every set, a user's own included.
 */
export function outlineOf(frame: Pair[], project: Projection): Pair[] {
  const [[left, right], [bottom, top]] = frame.map(([low, high]) => [
    low - (high - low) / 20,
    high + (high - low) / 20,
  ]);
  const corners = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const outline = corners.flatMap(([x, y], side) => {
    const [nextX, nextY] = corners[(side + 1) % 4];
    return Array.from({ length: OUTLINE_POINTS }, (_, at) => {
      const share = at / OUTLINE_POINTS;
      return project([x + share * (nextX - x), y + share * (nextY - y)]);
    });
  });
  return outline.filter((point, at) => isFinitePair(point) && String(point) !== String(outline[at - 1]));
}
