// Quadratics with cross terms, which no composition rule sees through, are judged by their matrix.
import type { Span } from './errors';
import { apply, leaf, number, sumOf, summands, times, type Expression } from './expression';

/** The index that stands for the constant 1, so that an affine function is a linear one. */
const ONE = -1;
const MOST_VARIABLES = 1000;

type Linear = [index: number, coefficient: number][];
/** A sum of products of two affine functions. */
type Quadratic = [Linear, Linear][];

const scaled = (linear: Linear, factor: number): Linear => linear.map(([index, value]) => [index, factor * value]);

/** Null unless the expression is affine, with numbers for coefficients. */
function linearOf(expression: Expression): Linear | null {
  const linear: Linear = [];
  for (const [factor, { op, value }] of summands(expression)) {
    if (factor.op !== 'number' || (op !== 'number' && op !== 'variable')) return null;
    linear.push(op === 'number' ? [ONE, factor.value * value] : [value, factor.value]);
  }
  return linear;
}

function productOf([factor, part]: [Expression, Expression]): Quadratic[number] | null {
  const { op, args } = part;
  const isSquare = op === 'power' && args[1].op === 'number' && args[1].value === 2;
  const sides = op === 'product' ? args : isSquare ? [args[0], args[0]] : [part, number(1, part)];
  const [left, right] = sides.map(linearOf);
  return factor.op === 'number' && left && right ? [scaled(left, factor.value), right] : null;
}

/** Affine functions whose squares add up to the quadratic, or null if its matrix is not positive semidefinite. */
function asSquares(quadratic: Quadratic): Linear[] | null {
  const indices = [...new Set(quadratic.flat(2).map(([index]) => index))];
  if (indices.length > MOST_VARIABLES) return null;
  const places = new Map(indices.map((index, place) => [index, place]));
  const matrix = indices.map(() => new Float64Array(indices.length));
  for (const [left, right] of quadratic) {
    for (const [i, a] of left) {
      for (const [j, b] of right) {
        matrix[places.get(i)!][places.get(j)!] += (a * b) / 2;
        matrix[places.get(j)!][places.get(i)!] += (a * b) / 2;
      }
    }
  }
  return cholesky(matrix)?.map((row) => indices.map((index, place) => [index, row[place]])) ?? null;
}

/** Rows r with Σ r·rᵀ = matrix to rounding, by pivoting on the diagonal entry that has lost least. Uses up the matrix. */
function cholesky(matrix: Float64Array[]): Float64Array[] | null {
  const scales = matrix.map((row, i) => Math.sqrt(Math.abs(row[i])));
  const rounding = 4 * matrix.length * Number.EPSILON;
  const rows: Float64Array[] = [];
  for (;;) {
    const left = matrix.map((row, i) => row[i] / scales[i] ** 2 || 0);
    const pivot = left.indexOf(Math.max(...left));
    if (!(left[pivot] > rounding)) break;
    const row = matrix[pivot].map((value) => value / Math.sqrt(matrix[pivot][pivot]));
    matrix.forEach((target, i) => {
      for (let j = 0; row[i] !== 0 && j < row.length; j++) target[j] -= row[i] * row[j];
    });
    rows.push(row);
  }
  const spent = matrix.every((row, i) => row.every((value, j) => Math.abs(value) <= rounding * scales[i] * scales[j]));
  return spent ? rows : null;
}

/** The same sum or product, with its quadratic parts gathered into one that is known to be convex or concave, if it is. */
export function gatherQuadratic(sum: Expression): Expression {
  if (sum.convex || sum.concave) return sum;
  const parts = summands(sum).map((summand) => ({ whole: times(...summand), product: productOf(summand) }));
  const inside = parts.filter(({ product }) => product);
  const curved = (linear: Linear): Linear => linear.filter(([index]) => index !== ONE);
  const [convex, concave] = [1, -1].map(
    (sign) => !!asSquares(inside.map(({ product }) => [scaled(curved(product![0]), sign), curved(product![1])])),
  );
  if (inside.length === 0 || !(convex || concave)) return sum;
  const gathered = sumOf(
    inside.map(({ whole }) => whole),
    sum,
  );
  const outside = parts.filter(({ product }) => !product).map(({ whole }) => whole);
  const range: Expression['range'] = asSquares(inside.map(({ product }) => product!)) ? [0, Infinity] : gathered.range;
  return sumOf([{ ...gathered, convex, concave, range }, ...outside], sum);
}

/** The square root of a quadratic that is never negative, as a norm. */
export function rootOfQuadratic(radicand: Expression, span: Span): Expression | null {
  const products = summands(radicand).map(productOf);
  const squares = products.every((product) => product !== null) && asSquares(products);
  if (!squares || squares.length === 0) return null;
  const term = ([index, value]: Linear[number]): Expression =>
    times(number(value, span), index === ONE ? number(1, span) : leaf('variable', index, [-Infinity, Infinity], span));
  const sides = squares.map((linear) => sumOf(linear.filter(([, value]) => value !== 0).map(term), span));
  return apply('norm', sides, span);
}
