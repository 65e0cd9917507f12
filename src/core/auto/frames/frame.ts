import type { Problem } from '../../problem';

/** A problem in other variables, in which it has the same values but loses fewer digits in computing them. */
export interface Frame {
  readonly problem: Problem;
  /** Where this frame is a refinement, the problem before the first one. */
  readonly unrefined?: Problem;
  /** The user's x for a point z of this frame, rounded. */
  toUser(z: Float64Array): Float64Array;
  fromUser(x: Float64Array): Float64Array;
}

export function usersFrame(problem: Problem): Frame {
  return { problem, toUser: (z) => z.slice(), fromUser: (x) => x.slice() };
}
