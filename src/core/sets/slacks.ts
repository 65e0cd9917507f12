// How far inside each part of a set a point lies.
import { entryOf, forEachEntry, rowProduct } from '../matrix';
import { normIn, offsetsFrom, variablesOf, type ConvexSet } from './set';

/** One bound, limit or ball at a point. */
export interface Slack {
  /** How far inside it the point lies, over the size of the numbers in it. An equation has no inside. */
  relative: number;
  involves(variable: number): boolean;
}

/** Smaller entries of the point count as of the size `least`. */
export function slacksAt({ lower, upper, limits, balls }: ConvexSet, x: Float64Array, least: number): Slack[] {
  const sizeOf = (j: number): number => Math.max(Math.abs(x[j]), least);
  const slacks: Slack[] = [];
  const add = (slack: number, size: number, involves: Slack['involves']): void =>
    void slacks.push({ relative: slack === 0 ? 0 : slack / size, involves });
  for (let j = 0; j < lower.length; j++) {
    const slack = Math.min(x[j] - lower[j], upper[j] - x[j]);
    if (slack !== Infinity) add(slack, sizeOf(j), (variable) => variable === j);
  }
  for (const { sense, matrix, targets } of limits) {
    const sizes = targets.map(Math.abs);
    forEachEntry(matrix, (i, j, entry) => (sizes[i] += Math.abs(entry) * sizeOf(j)));
    targets.forEach((target, i) => {
      const slack = target - rowProduct(matrix, i, x);
      add(sense === 0 ? -Math.abs(slack) : sense * slack, sizes[i], (variable) => entryOf(matrix, i, variable) !== 0);
    });
  }
  for (const ball of balls) {
    const size = ball.radius + normIn(ball, Float64Array.from(variablesOf(ball), sizeOf));
    add(ball.radius - normIn(ball, offsetsFrom(ball, x)), size, (variable) => ball.on?.includes(variable) ?? true);
  }
  return slacks;
}
