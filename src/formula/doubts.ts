import type { Span } from './errors';
import { atomOf, demands, type Curvature, type Expression } from './expression';

/** A sub-expression at which the composition rules fail. `reason` continues a sentence that begins with it. */
export interface Doubt extends Span {
  reason: string;
}

/** The smallest parts that keep an expression from being shown convex. */
export function findDoubts(expression: Expression, wanted: Curvature = 'convex'): Doubt[] {
  if (expression[wanted]) return [];
  const { args, start, end } = expression;
  const shape = atomOf(expression).shape(args);
  const gathered = !isUnknown(expression) && args.some(isUnknown);
  if (!shape[wanted] || gathered) return [{ start, end, reason: wrongCurvature(expression, wanted) }];
  return args.flatMap((arg, i) => {
    const unmet = demands(wanted, shape.trends[i]).filter((need) => !arg[need]);
    if (unmet.length === 0) return [];
    if (shape.trends[i] !== 0 || isUnknown(arg)) return findDoubts(arg, unmet[0]);
    const reason =
      shape.convex && shape.concave
        ? 'has a factor that is positive in some rows and negative in others'
        : 'needs an argument that is affine, or convex and never negative, or concave and never positive';
    return [{ start, end, reason }];
  });
}

const isUnknown = ({ convex, concave }: Expression): boolean => !convex && !concave;

function wrongCurvature(expression: Expression, wanted: Curvature): string {
  const { convex, concave } = atomOf(expression).shape(expression.args);
  if (convex || concave || !isUnknown(expression)) {
    return wanted === 'convex'
      ? 'is a concave function, in a place that needs a convex one'
      : 'is a convex function, in a place that needs a concave one, such as after a minus sign';
  }
  if (expression.op === 'product') return 'multiplies or divides two parts that both hold variables';
  return 'is convex only where its base keeps one sign, which a "nonnegative" or "box" constraint can ensure, also in a list of constraints';
}
