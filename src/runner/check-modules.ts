// Tries a module's claims at sample points. Passing proves nothing, but most wrong oracles fail at once.
import { createEngine } from '../core/engine/create';
import { Random } from '../core/random';
import { absoluteDot, distance, dot, norm } from '../core/vectors';
import { describePoint, ModuleError } from '../modules/errors';
import { ModuleOracle } from '../modules/oracle';
import type { Issue } from '../problem/errors';
import type { LoadedProblem } from '../problem/loaded';

/** Of the distance from the start, plain ones first, so that a counterexample is easy to follow. */
const SIZES = [0, 1, 1, 10, 0.1, 1, 10, 100, 3, 0.01, 30, 1000, 1, 3, 10, 0.3, 100, 1, 10, 1e-4];
/** With many components each gets fewer points, and beyond `MOST_COMPONENTS` only some get any. */
const POINTS_IN_ALL = 4000;
const MOST_COMPONENTS = 1000;
const TOLERANCE = 1e-8;

interface Sample {
  x: Float64Array;
  value: number;
}

/** f(y) ≥ value + ⟨slope, y − x⟩ − epsilon for all y, according to the function `source`. */
interface Claim extends Sample {
  source: string;
  slope: Float64Array;
  epsilon: number;
}

/** An error for each module that breaks an inequality, or fails, at some sample point. */
export function findCounterexamples({ problem, arena }: LoadedProblem): Issue[] {
  const modules = problem.terms.flatMap((term, index) =>
    term.kind === 'oracle' && term.oracle instanceof ModuleOracle ? [{ oracle: term.oracle, index }] : [],
  );
  if (modules.length === 0) return [];
  const engine = createEngine(problem, arena);
  const held = arena.f64(problem.variables);
  const projected = (x: Float64Array): Float64Array => {
    held.set(x);
    engine.project(held);
    return held.slice();
  };
  try {
    return modules.flatMap(({ oracle, index }): Issue[] => {
      const message = new Trial(oracle, problem.start, projected).firstFault();
      return message
        ? [{ severity: 'error', message, path: ['objective', index, oracle.recipe ? 'path' : 'module'] }]
        : [];
    });
  } finally {
    engine.dispose();
    arena.free(held);
  }
}

class Trial {
  private readonly random = new Random(1);

  constructor(
    private readonly oracle: ModuleOracle,
    private readonly start: Float64Array,
    private readonly projected: (x: Float64Array) => Float64Array,
  ) {}

  firstFault(): string | undefined {
    const { components, project } = this.oracle;
    const tried = Math.min(components, MOST_COMPONENTS);
    const sizes = SIZES.slice(0, Math.max(4, POINTS_IN_ALL / tried));
    try {
      let fault = project && this.projectionFault();
      for (let k = 0; k < tried && !fault; k++) {
        fault = this.componentFault(Math.round((k * (components - 1)) / Math.max(1, tried - 1)), sizes);
      }
      return fault;
    } catch (error) {
      if (error instanceof ModuleError) return error.message;
      throw error;
    }
  }

  /** In tenths of the size, so that ties and zeros, where kinks lie, are met. */
  private near(x: Float64Array, size: number): Float64Array {
    return x.map((entry) => entry + (size * this.random.integer(-10, 10)) / 10);
  }

  /** A point and two close neighbours, on opposite sides: a slope that is a little off fails for one of them. */
  private around(x: Float64Array, size: number): Float64Array[] {
    const aside = this.near(x, 1e-3 * (size || 1));
    return [x, this.projected(aside), this.projected(aside.map((entry, j) => 2 * x[j] - entry))];
  }

  private projectionFault(): string | undefined {
    const points = SIZES.map((size) => this.near(this.start, size));
    const images = points.map(this.projected);
    for (const [k, x] of points.entries()) {
      const image = images[k];
      const rounding = TOLERANCE * (norm(x) + norm(image));
      const claim = `"project" takes ${describePoint(x)} to ${describePoint(image)}`;
      const again = this.projected(image);
      if (distance(again, image) > rounding)
        return `${claim}, and that to ${describePoint(again)}. A point of the set must stay.`;
      const normal = x.map((entry, j) => entry - image[j]);
      const beyond = [...images, ...this.around(image, SIZES[k])].find(
        (y) => dot(normal, y) - dot(normal, image) > rounding * (norm(normal) + distance(y, image)),
      );
      if (beyond)
        return `${claim}, but there are nearer points on the way from there to ${describePoint(beyond)}, which it also returns. Either the set is not convex, or this is not its nearest point.`;
    }
    return undefined;
  }

  private componentFault(i: number, sizes: number[]): string | undefined {
    const { oracle } = this;
    const claims: Claim[] = [];
    const samples: Sample[] = [];
    const sample = (x: Float64Array, size: number): void => {
      for (const y of this.around(x, size)) samples.push({ x: y, value: oracle.evaluate(i, y, null, 1) });
    };
    for (const size of sizes) {
      const x = this.projected(this.near(this.start, size));
      const own = this.claimsAt(i, x, size || 1);
      claims.push(...own);
      for (const point of new Set([x, ...own.map((claim) => claim.x)])) sample(point, size);
    }
    for (const claim of claims) {
      const witness = samples.find((y) => y.value < promised(claim, y.x) - rounding(claim, y));
      if (witness) return this.explain(i, claim, witness);
    }
    return undefined;
  }

  private claimsAt(i: number, x: Float64Array, size: number): Claim[] {
    const { oracle } = this;
    const slope = new Float64Array(x.length);
    const value = oracle.evaluate(i, x, slope, 1);
    if (value === Infinity) return [];
    const claims: Claim[] = [{ source: 'subgradient', x, value, slope, epsilon: 0 }];
    if (oracle.epsilonSubgradient) {
      const [epsilon, inexact] = [0.1 * size, new Float64Array(x.length)];
      oracle.epsilonSubgradient(i, x, epsilon, inexact, 1);
      claims.push({ source: `ε-subgradient for ε = ${short(epsilon)}`, x, value, slope: inexact, epsilon });
    }
    if (oracle.prox) {
      const [step, u] = [0.5 * size, x.slice()];
      oracle.prox(i, u, step);
      const source = `prox of ${describePoint(x)} with step ${short(step)} is x, so the subgradient`;
      const implied = x.map((entry, j) => (entry - u[j]) / step);
      claims.push({ source, x: u, value: oracle.evaluate(i, u, null, 1), slope: implied, epsilon: 0 });
    }
    return claims;
  }

  /** In the module's own sign. */
  private explain(i: number, claim: Claim, witness: Sample): string {
    const { sign } = this.oracle;
    const [relation, shape] = sign > 0 ? ['at least', 'convex'] : ['at most', 'concave'];
    const slope = describePoint(claim.slope.map((entry) => sign * entry));
    return (
      `Component ${i} breaks the subgradient inequality. At x = ${describePoint(claim.x)} its value is ` +
      `${short(sign * claim.value)}. Its ${claim.source} there is ${slope}, by which the value at ` +
      `y = ${describePoint(witness.x)} is ${relation} ${short(sign * promised(claim, witness.x))}; but it is ` +
      `${short(sign * witness.value)}. Either what it returned is wrong, or the function is not ${shape}.`
    );
  }
}

const short = (value: number): number => Number(value.toPrecision(10));

function promised({ x, value, slope, epsilon }: Claim, y: Float64Array): number {
  return slope.reduce((sum, entry, j) => sum + entry * (y[j] - x[j]), value - epsilon);
}

function rounding({ x, value, slope }: Claim, y: Sample): number {
  if (value === Infinity) return 0;
  return TOLERANCE * (Math.abs(value) + Math.abs(y.value) + absoluteDot(slope, x) + absoluteDot(slope, y.x));
}
