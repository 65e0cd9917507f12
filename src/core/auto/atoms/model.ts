import type { Scratch } from '../../../kernels/scratch';
import type { ConvexSet, Problem, Term } from '../../problem';
import type { Algebra } from '../algebra/algebra';
import { denseMatrix, unitRows } from '../algebra/matrices';
import type { Atoms } from './atoms';
import { Ball } from './ball';
import { Linear } from './linear';
import { AT_LEAST, AT_MOST, EQUAL, LOSSES, type LossShape } from './losses';
import { Points } from './points';
import { Rows, shapeRows, type RowData } from './rows';

/** A problem as a sum of atoms, its constraints among them. */
export interface Model {
  atoms: Atoms[];
  /** The variables that the set holds at one value. */
  fixed: Uint8Array;
}

/** The bounds that a set puts on each variable, leaving out those of a ball that has a radius. */
export function boundsOf(set: ConvexSet, n: number): { lower: Float64Array; upper: Float64Array } {
  const all = (value: number): Float64Array => new Float64Array(n).fill(value);
  if (set.kind === 'box') return set;
  if (set.kind === 'simplex') return { lower: all(0), upper: all(set.total) };
  if ('radius' in set && set.radius === 0) return { lower: set.center, upper: set.center };
  return { lower: all(-Infinity), upper: all(Infinity) };
}

export function createModel(problem: Problem, algebra: Algebra, scratch: Scratch): Model {
  const builder = new Builder(algebra, scratch, problem.variables);
  const { lower, upper } = boundsOf(problem.set, problem.variables);
  const fixed = Uint8Array.from(lower, (bound, j) => Number(bound === upper[j]));
  const terms = problem.terms.flatMap((term, index) => (term.weight > 0 ? builder.ofTerm(term, index) : []));
  const constraints = fixed.includes(0) ? builder.ofSet(problem.set, fixed) : [];
  return { atoms: [...terms, ...constraints], fixed };
}

class Builder {
  constructor(
    private readonly algebra: Algebra,
    private readonly scratch: Scratch,
    private readonly n: number,
  ) {}

  ofTerm(term: Term, index: number): Atoms[] {
    const { algebra, scratch } = this;
    switch (term.kind) {
      case 'loss': {
        const shape = LOSSES[term.loss](term.parameter);
        const rows = shapeRows(scratch, term.matrix, shape, term.targets, term.weight, term.weights);
        return [this.rows({ ...rows, term: index })];
      }
      case 'distance': {
        const weights = scratch.f64(term.points.rows);
        for (let i = 0; i < weights.length; i++) weights[i] = term.weight * (term.weights?.[i] ?? 1);
        return weights.some((weight) => weight > 0) ? [new Points(algebra, scratch, term.points, weights, index)] : [];
      }
      case 'l1':
        return this.ofVariables(LOSSES.absolute(0), term.center, (j) => j < term.covered, term.weight);
      case 'l2Squared':
        return this.ofVariables(LOSSES.squared(0), term.center, (j) => j < term.covered, 2 * term.weight);
      case 'choices': {
        // The slope of a choice is minus its share, times the weight.
        const centres = scratch.f64(term.costs.length);
        algebra.addScaled(centres, -1, term.costs);
        const blocks = { starts: term.blockStarts, weight: term.weight };
        const choices = this.rows({ ...shapeRows(scratch, term.uses, AT_LEAST, centres), blocks, term: index });
        return [choices, new Linear(algebra, scratch, term.limits, term.weight)];
      }
      case 'oracle':
        throw new Error('The atoms of a formula or a module are not known.');
    }
  }

  ofSet(set: ConvexSet, fixed: Uint8Array): Atoms[] {
    const { algebra, scratch, n } = this;
    const oneRow = (values: Float64Array, shape: LossShape, centre: number): Atoms =>
      this.rows(shapeRows(scratch, denseMatrix(1, n, values), shape, scratch.copy([centre])));
    const { lower, upper } = boundsOf(set, n);
    const middles = upper.map((bound, j) => (bound - lower[j]) / (set.kind === 'simplex' ? n : 2));
    const side = (shape: LossShape, bounds: Float64Array): Atoms[] =>
      this.ofVariables(shape, bounds, (j) => !fixed[j] && Number.isFinite(bounds[j]), 1, middles);
    switch (set.kind) {
      case 'box':
        return [...side(AT_LEAST, lower), ...side(AT_MOST, upper)];
      case 'simplex':
        return [...side(AT_LEAST, lower), oneRow(scratch.f64(n).fill(1), EQUAL, set.total)];
      case 'halfspace':
        return [oneRow(set.normal, AT_MOST, set.offset)];
      case 'affine':
        return [this.rows(shapeRows(scratch, set.basis, EQUAL, set.offsets))];
      case 'ball':
      case 'l1Ball':
        return [new Ball(algebra, scratch, set)];
      default:
        return [];
    }
  }

  private ofVariables(
    shape: LossShape,
    centres: Float64Array,
    applies: (j: number) => boolean,
    weight: number,
    middles?: Float64Array,
  ): Atoms[] {
    const { scratch } = this;
    const variables = [...centres.keys()].filter(applies);
    if (variables.length === 0) return [];
    const targets = scratch.copy(variables.map((j) => centres[j]));
    const rows = shapeRows(scratch, unitRows(scratch, variables, this.n), shape, targets, weight);
    return [this.rows({ ...rows, separable: true, middles })];
  }

  private rows(data: RowData): Rows {
    return new Rows(this.algebra, data);
  }
}
