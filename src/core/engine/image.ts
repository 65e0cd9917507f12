import { LOSS_CODES } from '../../kernels/generated/codes';
import { addressOf, type Address, type SolverKernel } from '../../kernels/load';
import type { Scratch } from '../../kernels/scratch';
import { componentsOf, type Problem, type RegulariserTerm, type Term } from '../problem';
import { PARTS, Records, TERM_KINDS } from './records';
import { shareLimits } from './shares';

/** A term that has components, and its record in the kernels. */
export interface PlacedTerm {
  term: Term;
  address: Address;
  /** Its components are those from `first` up to `end`. */
  first: number;
  end: number;
  /** The regularisers that each of its components carries: those that are spread, or itself. */
  carried: RegulariserTerm[];
}

/** A problem's image in the kernels' records. To them a custom set is all of Rⁿ, and an oracle is nothing. */
export class Image {
  readonly kernel: SolverKernel;
  readonly space: Address;
  readonly terms: PlacedTerm[] = [];
  readonly components: number;
  private readonly records: Records;
  private proxReady = false;

  constructor(
    readonly problem: Problem,
    readonly scratch: Scratch,
  ) {
    const n = problem.variables;
    const records = (this.records = new Records(scratch));
    this.kernel = records.kernel;
    this.space = this.records.blank();
    this.components = this.placeTerms();
    const firstTerm = this.terms[0]?.address ?? 0;
    this.kernel.describeProblem(this.space, n, firstTerm, records.set(problem.set), records.wholeSpace());
    const [gradient, pairs, marks, marked] = [scratch.f64(n), scratch.f64(2 * n), scratch.i32(n), scratch.i32(n)].map(
      addressOf,
    );
    this.kernel.describeMemory(this.space, gradient, pairs, marks, marked);
    if (problem.set.kind === 'intersection') this.prepareProx();
  }

  termOf(component: number): PlacedTerm {
    let index = 0;
    while (component >= this.terms[index].end) index++;
    return this.terms[index];
  }

  /** Only proximal steps need this memory, and projections that have no closed form. */
  prepareProx(): void {
    if (this.proxReady) return;
    const { kernel, scratch } = this;
    const { set, terms, variables } = this.problem;
    const atoms = Math.max(0, ...terms.map(mostAtoms)) + set.limits.reduce((rows, { matrix }) => rows + matrix.rows, 0);
    const stride = wholeLines(variables);
    const vectors = scratch.f64(kernel.proxVectors() * stride).byteOffset;
    const atomsAddress = scratch.u8(atoms * kernel.atomBytes()).byteOffset;
    kernel.describeProx(this.space, this.records.blank(), atomsAddress, vectors, stride);
    this.proxReady = true;
  }

  /** Returns the number of components. */
  private placeTerms(): number {
    const { terms } = this.problem;
    const spread = terms.filter(isRegulariser).filter((term) => term.spread);
    const carriers = terms.reduce((count, term) => count + (isRegulariser(term) ? 0 : componentsOf(term)), 0);
    const shares = spread.map((term) => ({ ...term, weight: term.weight / carriers }));
    let first = 0;
    for (const term of terms.filter((term) => componentsOf(term) > 0)) {
      const carried = (isRegulariser(term) ? [term] : shares).filter(({ weight }) => weight > 0);
      const end = first + componentsOf(term);
      this.terms.push({ term, address: this.records.blank(), first, end, carried });
      first = end;
    }
    this.terms.forEach((placed, index) => this.describeTerm(placed, this.terms[index + 1]?.address ?? 0));
    return first;
  }

  private describeTerm({ term, address, first, end, carried }: PlacedTerm, next: Address): void {
    const { kernel } = this;
    kernel.describeTerm(address, TERM_KINDS[term.kind], PARTS[term.step], term.weight, first, end, next);
    kernel.describePenalties(
      address,
      this.records.penalty(carried),
      this.records.penalty(carried.filter(({ step }) => step === 'proximal')),
      this.records.penalty(carried.filter(({ step }) => step === 'subgradient')),
    );
    if (term.kind === 'choices') {
      const [uses, shares] = [term.uses, shareLimits(term, this.scratch)].map((rows) => this.records.matrix(rows));
      kernel.describeChoices(address, uses, term.costs.byteOffset, term.blockStarts.byteOffset, shares);
    } else if (term.kind === 'loss' || term.kind === 'distance') {
      const matrix = term.kind === 'loss' ? term.matrix : term.points;
      const rowsPerComponent = Math.min(term.rowsPerComponent, matrix.rows);
      kernel.describeRows(address, this.records.matrix(matrix), addressOf(term.weights), rowsPerComponent);
      if (term.kind === 'distance') return;
      const { code, pieces } = LOSS_CODES[term.loss];
      kernel.describeLoss(address, code, pieces, term.parameter, term.targets.byteOffset);
    }
  }
}

/** A number of doubles, rounded up to whole cache lines. */
export function wholeLines(length: number): number {
  return 8 * Math.ceil(length / 8);
}

function isRegulariser(term: Term): term is RegulariserTerm {
  return term.kind === 'regulariser';
}

/** The most rows or choices in one of a term's components. */
function mostAtoms(term: Term): number {
  if (term.kind === 'loss')
    return Math.min(term.rowsPerComponent, term.matrix.rows) * (LOSS_CODES[term.loss].pieces || 1);
  if (term.kind !== 'choices') return 0;
  return term.blockStarts.reduce((most, end, index, starts) => Math.max(most, index && end - starts[index - 1]), 0);
}
