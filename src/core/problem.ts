// A problem as the methods see it: always a minimisation, every vector at full length, every array in the problem's
// Arena. But for its oracles it is plain data, which can be posted to another thread without a copy.
import { lossNamed, type LossName, type RegulariserName } from './functions';
import type { DenseMatrix, Matrix, SparseMatrix } from './matrix';
import type { Oracle } from './oracle';
import type { ConvexSet } from './sets/set';

interface TermBase {
  /** Not negative. */
  weight: number;
  /** The step that `proximalSubgradient` takes on this term. */
  step: 'proximal' | 'subgradient';
}

interface RowsBase extends TermBase {
  /** One for each row, not negative; null when all are 1. */
  weights: Float64Array | null;
  /** The last component may be shorter. */
  rowsPerComponent: number;
}

/** weight · Σᵢ weightsᵢ · loss(⟨aᵢ, x⟩, bᵢ). An intercept is a stored column of ones. */
export interface LossTerm extends RowsBase {
  kind: 'loss';
  loss: LossName;
  /** The value of the loss's one parameter, or 0. */
  parameter: number;
  /** One column for each variable. */
  matrix: Matrix;
  /** Labels are ±1, and a share s is 2s − 1. */
  targets: Float64Array;
}

/** weight · Σᵢ weightsᵢ · ‖x − pointsᵢ‖₂ */
export interface DistanceTerm extends RowsBase {
  kind: 'distance';
  points: DenseMatrix;
}

/** weight · a function of x − center, over the first `covered` variables: all but an intercept. */
export interface RegulariserTerm extends TermBase {
  kind: 'regulariser';
  regulariser: RegulariserName;
  center: Float64Array;
  covered: number;
  /** What each variable's part is multiplied by, which in a group is the group's factor. Null for all ones. */
  factors: Float64Array | null;
  /** With `standardize`, the deviation of each column, by which it multiplies the variable. */
  scales: Float64Array | null;
  /** Of a regulariser of norms: disjoint lists of rising variables. The factor of any other variable is 0. */
  groups?: number[][];
  /** Each of the m components of the terms that are not regularisers carries 1/m of it. Never set where m = 0. */
  spread: boolean;
}

/**
 * weight · (⟨limits, x⟩ + Σ_blocks max_k (−costsₖ − ⟨usesₖ, x⟩)), which is minus the Lagrangian bound of: take one
 * choice k from each block, at the least total cost, with Σ usesₖ ≤ limits. A block is a component. Each limit is
 * shared equally by the blocks that have an entry for its resource, and goes to the first block if none has.
 */
export interface ChoicesTerm extends TermBase {
  kind: 'choices';
  /** In an assignment, choice i of block j gives job j to agent i. In a cover, choice 0 leaves a column, 1 takes it. */
  family: 'assignment' | 'cover' | 'general';
  /** Block j has the choices from `blockStarts[j]` up to `blockStarts[j + 1]`, at least one. */
  blockStarts: Uint32Array;
  costs: Float64Array;
  /** A row for each choice, a column for each variable. */
  uses: SparseMatrix;
  limits: Float64Array;
  /** The original maximises, and `costs` are its values negated. */
  maximises: boolean;
  /** Of a `general` term. */
  names?: { blocks: string[]; choices: string[] };
}

/** weight · Σᵢ fᵢ(x), for a formula or the user's own code. */
export interface OracleTerm extends TermBase {
  kind: 'oracle';
  oracle: Oracle;
}

export type Term = LossTerm | DistanceTerm | RegulariserTerm | ChoicesTerm | OracleTerm;

export interface Problem {
  variables: number;
  variableNames: string[];
  /** With `max`, users see every value and bound negated. Only the code that writes results looks at this. */
  sense: 'min' | 'max';
  terms: Term[];
  /** With a `choices` term, a box or a simplex within x ≥ 0. */
  set: ConvexSet;
  /** Not yet projected. */
  start: Float64Array;
  /** The value is that of the minimisation. */
  optimum: { value?: number; point?: Float64Array };
}

/** Whether a loss depends on the residual ⟨a, x⟩ − b alone. */
export function isRegression({ loss }: LossTerm): boolean {
  return lossNamed(loss).targets === 'numbers';
}

/** How many components a term has of its own. */
export function componentsOf(term: Term): number {
  switch (term.kind) {
    case 'loss':
      return Math.ceil(term.matrix.rows / term.rowsPerComponent);
    case 'distance':
      return Math.ceil(term.points.rows / term.rowsPerComponent);
    case 'choices':
      return term.blockStarts.length - 1;
    case 'oracle':
      return term.oracle.components;
    case 'regulariser':
      return term.spread ? 0 : 1;
  }
}

/** How many numbers a pass over a term's data reads. */
export function entriesOfTerm(term: Term): number {
  if (term.kind === 'loss') return term.matrix.values.length;
  if (term.kind === 'distance') return term.points.values.length;
  return term.kind === 'choices' ? term.uses.values.length + term.costs.length : 0;
}

export function countEntries(problem: Problem): number {
  return problem.terms.reduce((count, term) => count + entriesOfTerm(term), 0);
}

export function countComponents(problem: Problem): number {
  return problem.terms.reduce((count, term) => count + componentsOf(term), 0);
}
