import type { Code, Value } from './code';

/** The least and the greatest value that something can take. */
export type Range = [number, number];

export interface Argument {
  range: Range;
  /** It has no variable in it. */
  constant: boolean;
}

/** An atom on the ranges of its arguments. An affine atom is both convex and concave. */
export interface Shape {
  convex: boolean;
  concave: boolean;
  /** For each argument: 1 where the atom rises with it, −1 where it falls, 0 where it may do either. */
  trends: number[];
  range: Range;
  /** The first argument must not be negative. At 0, a `steep` atom has no subgradient. */
  edge?: 'steep' | 'gentle';
}

/** Outside its domain an atom's value is NaN. At a kink its partials are a subgradient, or a supergradient. */
export interface Atom {
  value(code: Code, args: Value[]): Value;
  partials(code: Code, args: Value[], value: Value): Value[];
  shape(args: Argument[]): Shape;
}

const ANY: Range = [-Infinity, Infinity];
const POSITIVE: Range = [0, Infinity];
const AFFINE = { convex: true, concave: true };
const CONVEX = { convex: true, concave: false };
const CONCAVE = { convex: false, concave: true };
const NEITHER = { convex: false, concave: false };
/** Where the slope at 0 is infinite, methods are given the slope here. */
const NEAR_EDGE = 1e-8;

export const signOf = ({ range }: Argument): number => (range[0] >= 0 ? 1 : range[1] <= 0 ? -1 : 0);
const rising = (args: Argument[]): number[] => args.map(() => 1);
const offEdge = (c: Code, u: Value): Value => c.do('choose', u, NEAR_EDGE, u);

/** The range of an operation that rises with each of its operands. */
function foldRanges(args: Argument[], operation: (a: number, b: number) => number): Range {
  return args.map(({ range }) => range).reduce((a, b) => [operation(a[0], b[0]), operation(a[1], b[1])]);
}

function multiplyRanges(a: Range, b: Range): Range {
  const corners = a.flatMap((left) => b.map((right) => left * right || 0));
  return [Math.min(...corners), Math.max(...corners)];
}

/** Small whole powers are multiplied out, which is faster than `pow` and as exact. */
function raise(c: Code, u: Value, p: Value): Value {
  if (typeof p !== 'number' || !Number.isInteger(2 * p) || Math.abs(p) > 16) return c.do('pow', u, p);
  if (p < 0) return c.do('div', 1, raise(c, u, -p));
  if (p % 1 !== 0) return c.do('mul', raise(c, u, p - 0.5), c.do('sqrt', u));
  if (p % 2 === 1) return c.do('mul', raise(c, u, p - 1), u);
  const half = p === 0 ? 1 : raise(c, u, p / 2);
  return c.do('mul', half, half);
}

const powerSlope = (c: Code, u: Value, p: Value): Value => c.do('mul', p, raise(c, u, c.do('sub', p, 1)));

/** `max` or `min`. Of arguments that tie, the first is followed. */
function extreme(op: 'max' | 'min'): Atom {
  return {
    value: (c, args) => c.fold(op, args),
    partials(c, args, value) {
      let open: Value = 1;
      return args.map((u, i) => {
        if (i === args.length - 1) return open;
        const before = open;
        open = c.do('mul', open, op === 'max' ? c.do('above', value, u) : c.do('above', u, value));
        return c.do('sub', before, open);
      });
    },
    shape: (args) => ({
      ...(op === 'max' ? CONVEX : CONCAVE),
      trends: rising(args),
      range: foldRanges(args, Math[op]),
    }),
  };
}

const atoms = {
  sum: {
    value: (c, args) => c.fold('add', args),
    partials: (_, args) => args.map(() => 1),
    shape: (args) => ({ ...AFFINE, trends: rising(args), range: foldRanges(args, (a, b) => a + b) }),
  },
  negate: {
    value: (c, [u]) => c.do('neg', u),
    partials: () => [-1],
    shape: ([{ range }]) => ({ ...AFFINE, trends: [-1], range: [-range[1], -range[0]] }),
  },
  product: {
    value: (c, [a, b]) => c.do('mul', a, b),
    partials: (_, [a, b]) => [b, a],
    shape: ([a, b]) => ({
      ...(a.constant || b.constant ? AFFINE : NEITHER),
      trends: [signOf(b), signOf(a)],
      range: multiplyRanges(a.range, b.range),
    }),
  },
  quotient: {
    value: (c, [a, b]) => c.do('div', a, b),
    partials: (c, [, b], value) => [c.do('div', 1, b), c.do('neg', c.do('div', value, b))],
    shape: ([a, b]) => ({
      ...(b.constant ? AFFINE : NEITHER),
      trends: [signOf(b), 0],
      range: b.range[0] > 0 || b.range[1] < 0 ? multiplyRanges(a.range, [1 / b.range[1], 1 / b.range[0]]) : ANY,
    }),
  },
  /** uᵖ with a constant p, for u of either sign. */
  power: {
    value: (c, [u, p]) => raise(c, u, p),
    partials: (c, [u, p]) => [powerSlope(c, u, p), 0],
    shape([u, { range }]) {
      const even = range[0] === range[1] && range[0] % 2 === 0;
      return { ...(even && range[0] > 0 ? CONVEX : NEITHER), trends: [signOf(u), 0], range: even ? POSITIVE : ANY };
    },
  },
  /** uᵖ with a constant p, on u ≥ 0. */
  positivePower: {
    value: (c, [u, p]) => c.do('choose', NaN, raise(c, c.do('abs', u), p), c.do('neg', u)),
    partials(c, [u, p]) {
      const base = typeof p === 'number' && p >= 1 ? u : c.do('choose', offEdge(c, u), u, c.do('sub', 1, p));
      return [powerSlope(c, base, p), 0];
    },
    shape([u, { range }]) {
      const [least, most] = range;
      // A convex u that changes sign would leave a hole in the domain.
      if (least >= 1) return { ...CONVEX, trends: [Number(signOf(u) > 0), 0], range: POSITIVE, edge: 'gentle' };
      const curvature = most <= 0 ? CONVEX : least >= 0 && most <= 1 ? CONCAVE : NEITHER;
      return { ...curvature, trends: [most <= 0 ? -1 : 1, 0], range: POSITIVE, edge: 'steep' };
    },
  },
  abs: {
    value: (c, [u]) => c.do('abs', u),
    partials: (c, [u]) => [c.do('sub', c.do('above', u, 0), c.do('above', 0, u))],
    shape: ([u]) => ({ ...CONVEX, trends: [signOf(u)], range: POSITIVE }),
  },
  max: extreme('max'),
  min: extreme('min'),
  exp: {
    value: (c, [u]) => c.do('exp', u),
    partials: (_, __, value) => [value],
    shape: () => ({ ...CONVEX, trends: [1], range: POSITIVE }),
  },
  log: {
    value: (c, [u]) => c.do('log', u),
    partials: (c, [u]) => [c.do('div', 1, u)],
    shape: ([{ range }]) => ({ ...CONCAVE, trends: [1], range: range[0] >= 1 ? POSITIVE : ANY, edge: 'steep' }),
  },
  /** u · log u, which is 0 at 0. */
  entropy: {
    value: (c, [u]) => c.do('mul', u, c.do('log', c.do('choose', u, 1, c.do('abs', u)))),
    partials: (c, [u]) => [c.do('add', c.do('log', offEdge(c, u)), 1)],
    shape: () => ({ ...CONVEX, trends: [0], range: ANY, edge: 'steep' }),
  },
  norm: {
    value(c, args) {
      const squares = args.map((u) => c.do('mul', u, u));
      return c.do('sqrt', c.fold('add', squares));
    },
    // Below this length the squares have lost digits to underflow.
    partials: (c, args, value) => args.map((u) => c.do('mul', u, c.do('div', 1, c.do('max', value, 1e-150)))),
    shape: (args) => ({ ...CONVEX, trends: args.map(signOf), range: POSITIVE }),
  },
  /** log(eᵃ + eᵇ), which never overflows. */
  logAddExp: {
    value(c, [a, b]) {
      const [low, high] = [c.do('min', a, b), c.do('max', a, b)];
      return c.do('add', high, c.do('log1p', c.do('exp', c.do('sub', low, high))));
    },
    partials: (c, [a, b]) =>
      [c.do('sub', b, a), c.do('sub', a, b)].map((lead) => c.do('div', 1, c.do('add', 1, c.do('exp', lead)))),
    shape: (args) => ({ ...CONVEX, trends: [1, 1], range: [foldRanges(args, Math.max)[0], Infinity] }),
  },
} satisfies Record<string, Atom>;

export type AtomName = keyof typeof atoms;
export const ATOMS: Record<AtomName, Atom> = atoms;
