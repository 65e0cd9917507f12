// From a problem's terms and set to its atoms.
import { LOSS_CODES } from '../../../kernels/generated/codes';
import type { Scratch } from '../../../kernels/scratch';
import { sparseMatrix, unitRows } from '../../matrix';
import type { LossTerm, Problem, RegulariserTerm, Term } from '../../problem';
import { factorsOf, formOf, groupsOf, weightsOf } from '../../regularisers';
import { impliedBounds } from '../../sets/enclosure';
import type { ConvexSet } from '../../sets/set';
import { largestMagnitude } from '../../vectors';
import type { Algebra } from '../algebra/algebra';
import type { Atoms, Composite } from './atoms';
import { BallAtoms } from './ball';
import { Linear } from './linear';
import { Norms } from './norms';
import { Rows } from './rows';
import type { RowData } from './table';

const LIMIT = LOSS_CODES.limit.code;
/** Limits that leave a variable less room than this pin it. A slack that small would start a multiplier too large to use. */
const PINNED = 1e-9;

export function createComposite(problem: Problem, algebra: Algebra, scratch: Scratch): Composite {
  const { set } = problem;
  const builder = new Builder(algebra, scratch, problem.variables);
  const fixed = Uint8Array.from(set.lower, (bound, j) => Number(bound === set.upper[j]));
  const terms = problem.terms.flatMap((term, index) => (term.weight > 0 ? builder.ofTerm(term, index) : []));
  const constraints = fixed.includes(0) ? builder.ofSet(set, fixed) : [];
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
      case 'loss':
        return this.ofLoss(term, index);
      case 'distance': {
        const weights = scratch.f64(term.points.rows);
        for (let i = 0; i < weights.length; i++) weights[i] = term.weight * (term.weights?.[i] ?? 1);
        if (weights.every((weight) => weight === 0)) return [];
        return [new Norms(algebra, scratch, { centres: term.points, scales: null }, weights, index)];
      }
      case 'regulariser':
        return this.ofRegulariser(term);
      case 'choices': {
        // The slope of a choice is minus its share, times the weight.
        const targets = scratch.f64(term.costs.length);
        algebra.addScaled(targets, -1, term.costs);
        const blocks = { starts: term.blockStarts, weight: term.weight };
        const choices = this.rows({ matrix: term.uses, targets, loss: LIMIT, parameter: -1, blocks, term: index });
        return [choices, new Linear(algebra, scratch, term.limits, term.weight)];
      }
      case 'oracle':
        throw new Error('The atoms of a formula or a module are not known.');
    }
  }

  ofSet(set: ConvexSet, fixed: Uint8Array): Atoms[] {
    const { algebra, scratch, n } = this;
    const { lower, upper } = set;
    // Between two bounds the middle is well inside. Under a shared limit, an equal share of what it allows is.
    const implied = impliedBounds(set);
    const size = largestMagnitude(Float64Array.from([...implied.lower, ...implied.upper].filter(Number.isFinite)));
    const middles = upper.map((bound, j) => {
      const room = implied.upper[j] - implied.lower[j];
      const share = room > PINNED * size ? room / (set.limits.length > 0 ? n : 1) : Infinity;
      return Math.min((bound - lower[j]) / 2, share) || Infinity;
    });
    const side = (sense: number, bounds: Float64Array): Atoms[] => {
      const isBounded = bounds.map((bound, j) => Number(!fixed[j] && Number.isFinite(bound)));
      return this.ofVariables({ loss: LIMIT, parameter: sense, middles }, bounds, isBounded);
    };
    return [
      ...side(-1, lower),
      ...side(1, upper),
      ...set.limits.map(({ matrix, targets, sense }) => this.rows({ matrix, targets, loss: LIMIT, parameter: sense })),
      ...set.balls.map((ball) => new BallAtoms(algebra, scratch, ball)),
    ];
  }

  /** Each piece of a loss is a group of atoms, on the same rows. */
  private ofLoss({ loss, parameter, matrix, targets, weight, weights }: LossTerm, term: number): Atoms[] {
    const { code, pieces } = LOSS_CODES[loss];
    const codes = pieces > 0 ? Array.from({ length: pieces }, (_, piece) => code + 1 + piece) : [code];
    return codes.map((piece) => this.rows({ matrix, targets, loss: piece, parameter, weight, weights, term }));
  }

  private ofRegulariser(term: RegulariserTerm): Atoms[] {
    switch (formOf(term)) {
      case 'absolute':
        return this.ofVariables({ loss: LOSS_CODES.absolute.code }, term.center, weightsOf(term));
      case 'quadratic':
        return this.ofVariables({ loss: LOSS_CODES.squared.code, weight: 2 }, term.center, weightsOf(term));
      case 'norms':
        return this.ofGroups(term);
    }
  }

  private ofGroups(term: RegulariserTerm): Atoms[] {
    const { algebra, scratch } = this;
    const [groups, factors] = [groupsOf(term), factorsOf(term)];
    if (groups.length === 0) return [];
    const members = groups.flat();
    const centres = sparseMatrix(scratch, groups.length, this.n, members.length);
    groups.forEach((group, g) => (centres.starts[g + 1] = centres.starts[g] + group.length));
    centres.indices.set(members);
    centres.values.set(members.map((j) => term.center[j]));
    const scales = factors && scratch.copy(members.map((j) => factors[j]));
    return [new Norms(algebra, scratch, { centres, scales }, scratch.f64(groups.length).fill(term.weight))];
  }

  /** A row of the identity for each variable that has a weight. */
  private ofVariables(
    data: Omit<RowData, 'matrix' | 'targets'>,
    centres: Float64Array,
    weights: Float64Array,
  ): Atoms[] {
    const { scratch } = this;
    const variables = [...centres.keys()].filter((j) => weights[j] > 0);
    if (variables.length === 0) return [];
    const pick = (values: Float64Array): Float64Array => scratch.copy(variables.map((j) => values[j]));
    const matrix = unitRows(scratch, variables, this.n);
    return [this.rows({ ...data, matrix, targets: pick(centres), weights: pick(weights), separable: true })];
  }

  private rows(data: RowData): Rows {
    return new Rows(this.algebra, this.scratch, data);
  }
}
