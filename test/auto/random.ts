// Small random problems of every family, as plain arrays that the references can read too.
import { lossNamed } from '../../src/core/functions';
import type { LossName } from '../../src/core/functions';
import type { Problem, Term } from '../../src/core/problem';
import { Random } from '../../src/core/random';
import type { Arena } from '../../src/kernels/arena';
import { LOSS_NAMES, targetFor } from '../support/losses';
import { Builder, type PlainSet } from '../support/problems';

export const TERMS = [...LOSS_NAMES, 'distance', 'choices'] as const;
export const REGULARISERS = ['none', 'l1', 'l2Squared', 'both', 'scaled'] as const;
/** HiGHS has no cones. */
export const GROUPED = ['groupL2', 'sparseGroups'] as const;
export const SETS = [
  'free',
  'nonnegative',
  'box',
  'ball',
  'l1Ball',
  'simplex',
  'halfspace',
  'affine',
  'polyhedron',
  'intersection',
] as const;

export interface Recipe {
  terms: (typeof TERMS)[number][];
  regulariser: (typeof REGULARISERS | typeof GROUPED)[number];
  set: (typeof SETS)[number];
  rows: number;
  variables: number;
  /** Small integers, which tie. */
  integers?: boolean;
  /** A repeated column, a zero column, a repeated row and rows of no weight. */
  degenerate?: boolean;
  exactFit?: boolean;
  intercept?: boolean;
  sparse?: boolean;
  /** Columns range from 1/spread to spread in size. */
  spread?: number;
  targetScale?: number;
  weight?: number;
}

const pick = <T>(random: Random, options: readonly T[]): T => options[random.integer(0, options.length - 1)];

export function randomRecipe(
  seed: number,
  terms: readonly Recipe['terms'][number][],
  sets: readonly Recipe['set'][],
): Recipe {
  const random = new Random(seed);
  const chance = (share: number) => random.uniform() < share;
  return {
    terms: Array.from({ length: chance(0.25) ? 2 : 1 }, () => pick(random, terms)),
    regulariser: pick(random, REGULARISERS),
    set: pick(random, sets),
    rows: random.integer(1, chance(0.3) ? 6 : 40),
    variables: random.integer(1, chance(0.2) ? 20 : 6),
    integers: chance(0.4),
    degenerate: chance(0.4),
    exactFit: chance(0.1),
    intercept: chance(0.4),
    sparse: chance(0.4),
    weight: pick(random, [0.01, 0.3, 1, 30]),
  };
}

export function randomProblem(seed: number, recipe: Recipe, arena?: Arena): { problem: Problem; arena: Arena } {
  const { rows: m, variables: n, spread = 1, targetScale = 1, weight = 1 } = recipe;
  const random = new Random(seed);
  const build = new Builder(n, arena);
  const draw = () => (recipe.integers ? random.integer(-2, 2) : random.normal());
  const vector = (length = n) => Array.from({ length }, draw);
  const scales = vector().map((_, j) => spread ** Math.cos(2.4 * j));
  const covered = n - Number(recipe.intercept ?? false);

  function table(count: number): number[][] {
    const rows = Array.from({ length: count }, () =>
      vector().map((entry) => (recipe.sparse && random.uniform() < 0.6 ? 0 : entry)),
    );
    if (recipe.degenerate) rows[count - 1] = [...rows[0]];
    for (const row of rows) {
      if (recipe.degenerate && n > 1) row[1] = row[0];
      if (recipe.degenerate && n > 3) row[2] = 0;
    }
    return rows;
  }
  const weights = () =>
    recipe.degenerate ? vector(m).map((_, i) => (i % 5 === 2 ? 0 : random.integer(1, 4))) : undefined;

  function loss(name: LossName): Term {
    const plain = table(m).map((row) => row.map((entry, j) => (j < covered ? entry : 1)));
    const truth = vector();
    const fits = plain.map((row) =>
      row.reduce((sum, entry, j) => sum + entry * truth[j], recipe.exactFit ? 0 : 2 * draw()),
    );
    const targets = fits.map((fit) => targetFor(name, fit * targetScale));
    const parameter =
      lossNamed(name).parameter?.below === 1 ? pick(random, [0.1, 0.5, 0.75]) : pick(random, [0.2, 2]) * targetScale;
    const rows = plain.map((row) => row.map((entry, j) => entry * scales[j]));
    return build.loss(name, rows, targets, {
      parameter,
      sparse: recipe.sparse,
      weights: weights(),
      weight: pick(random, [1, 2.5]),
    });
  }

  /** The first choices meet the limits, some of them with nothing to spare. */
  function choices(): Term {
    const blocks = vector(m).map(() =>
      table(random.integer(1, 4)).map((uses) => ({
        cost: draw() * targetScale,
        uses: uses.map((use, j) => use * scales[j]),
      })),
    );
    const limits = scales.map((scale, j) =>
      blocks.reduce((sum, [first]) => sum + first.uses[j], scale * Math.abs(draw())),
    );
    return build.choices(blocks, limits, { weight: pick(random, [1, 2.5]) });
  }

  const points = () => table(m).map((point) => point.map((entry) => entry * targetScale));
  const terms = recipe.terms.map((kind) => {
    if (kind === 'distance') return build.distance(points(), { weights: weights() });
    return kind === 'choices' ? choices() : loss(kind);
  });
  const place = () => vector().map((entry) => entry * targetScale);
  const sizes = () => vector().map(() => pick(random, [0, 0.1, 1, 1, 3]));
  for (const kind of ['l1', 'l2Squared'] as const) {
    if (![kind, 'both', 'scaled'].includes(recipe.regulariser)) continue;
    const scaling = recipe.regulariser === 'scaled' ? { factors: sizes(), scales: sizes() } : {};
    terms.push(build.regulariser(kind, { weight, covered, center: random.uniform() < 0.3 ? place() : 0, ...scaling }));
  }

  if (recipe.regulariser === 'groupL2') terms.push(build.groups({ weight, covered }));
  if (recipe.regulariser === 'sparseGroups') {
    const center = random.uniform() < 0.3 ? place() : 0;
    terms.push(build.groups({ weight, covered, center, factors: sizes(), scales: sizes() }));
    terms.push(build.regulariser('l1', { weight: weight / 2, covered }));
  }

  function set(): PlainSet {
    const size = pick(random, [0.1, 1, 1, 5, 1e4]) * targetScale;
    const dual = recipe.terms.includes('choices');
    switch (dual && recipe.set !== 'box' && recipe.set !== 'simplex' ? 'nonnegative' : recipe.set) {
      case 'free':
        return { kind: 'free' };
      case 'nonnegative':
        return build.box(0);
      case 'box': {
        const lower = place().map((entry) => (dual ? Math.abs(entry) : entry));
        const upper = lower.map((entry) => entry + pick(random, [0, size, size, size, Infinity]));
        return build.box(
          lower.map((entry) => (!dual && random.uniform() < 0.2 ? -Infinity : entry)),
          upper,
        );
      }
      case 'simplex':
        return { kind: 'simplex', total: size };
      case 'halfspace':
        return { kind: 'halfspace', normal: build.vector(vector().with(0, 1)), offset: draw() * targetScale };
      case 'polyhedron':
      case 'intersection': {
        // All parts hold at one point, some with nothing to spare, and some rows repeat others.
        const inside = place();
        const spare = () => pick(random, [0, 0.1, 1, 1]) * targetScale;
        const rows = table(random.integer(2, 2 * n + 1)).map((row, i): [number[], -1 | 0 | 1, number] => {
          const sense = pick(random, i < n / 2 ? ([-1, 0, 1] as const) : ([-1, 1] as const));
          return [row, sense, row.reduce((sum, entry, j) => sum + entry * inside[j], sense * spare())];
        });
        const bounds = (sign: number) =>
          inside.map((entry) => entry + sign * pick(random, [spare(), size, Infinity, Infinity]));
        const balls = vector(random.integer(0, 3)).map(() => {
          const center = inside.map((entry) => entry + 0.3 * targetScale * draw());
          const on = [...inside.keys()].filter((j) => j === 0 || random.uniform() < 0.7);
          const norm = recipe.set === 'polyhedron' ? 1 : pick(random, [1, 2, 2] as const);
          const length = on.reduce((sum, j) => sum + Math.abs(inside[j] - center[j]) ** norm, 0) ** (1 / norm);
          return {
            norm,
            center,
            radius: length + pick(random, [0.1, 1]) * targetScale,
            on: on.length < n ? on : undefined,
          };
        });
        const last = { norm: 1 as const, center: inside, radius: 100 * size };
        const isBox = balls.length === 0 && rows.every(([row]) => !row.some(Boolean));
        return build.intersection({
          lower: bounds(-1),
          upper: bounds(1),
          rows,
          balls: isBox ? [last] : balls,
          sparse: recipe.sparse,
        });
      }
      case 'affine': {
        // Rows of a reflection are orthonormal.
        const axis = vector().with(0, 1);
        const square = axis.reduce((sum, entry) => sum + entry * entry, 0);
        const basis = vector(random.integer(1, n)).map((_, i) =>
          axis.map((entry, j) => Number(i === j) - (2 * axis[i] * entry) / square),
        );
        return { kind: 'affine', basis: build.dense(basis), offsets: build.vector(place().slice(0, basis.length)) };
      }
      default:
        return {
          kind: recipe.set as 'ball' | 'l1Ball',
          center: build.vector(place()),
          radius: random.uniform() < 0.05 ? 0 : size,
        };
    }
  }
  return { problem: build.problem(terms, set()), arena: build.arena };
}
