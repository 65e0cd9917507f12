import { loadKernel } from '../../kernels/load';
import type { Scratch } from '../../kernels/scratch';
import { componentsOf, type ConvexSet, type Matrix, type Problem, type RegulariserTerm, type Term } from '../problem';
import { addressOf, CONSTRAINTS, LOSSES, PARTS, TERM_KINDS, type Address, type CycleKernel } from './kernel';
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

/** A problem, described to the kernels. To them a custom set is all of Rⁿ, and an oracle is nothing. */
export class Model {
  readonly kernel: CycleKernel;
  readonly space: Address;
  readonly terms: PlacedTerm[] = [];
  readonly components: number;
  private proxReady = false;

  constructor(
    readonly problem: Problem,
    readonly scratch: Scratch,
  ) {
    const n = problem.variables;
    this.kernel = loadKernel<CycleKernel>('cycle', scratch.arena);
    this.space = this.record();
    this.components = this.placeTerms();
    const firstTerm = this.terms[0]?.address ?? 0;
    this.kernel.describeProblem(this.space, n, firstTerm, this.describeSet(problem.set), this.record());
    const [gradient, pairs, marks, marked] = [scratch.f64(n), scratch.f64(2 * n), scratch.i32(n), scratch.i32(n)].map(
      addressOf,
    );
    this.kernel.describeMemory(this.space, gradient, pairs, marks, marked);
  }

  termOf(component: number): PlacedTerm {
    let index = 0;
    while (component >= this.terms[index].end) index++;
    return this.terms[index];
  }

  /** Only proximal methods need this memory. */
  prepareProx(): void {
    if (this.proxReady) return;
    const { kernel, scratch } = this;
    const { set, terms, variables } = this.problem;
    const atoms = Math.max(...terms.map(mostAtoms)) + (set.kind === 'affine' ? set.basis.rows : 0);
    const stride = wholeLines(variables);
    const vectors = scratch.f64(kernel.proxVectors() * stride).byteOffset;
    const atomsAddress = scratch.u8(atoms * kernel.atomBytes()).byteOffset;
    kernel.describeProx(this.space, this.record(), this.record(), atomsAddress, vectors, stride);
    this.proxReady = true;
  }

  private record(): Address {
    return this.scratch.u8(this.kernel.recordBytes()).byteOffset;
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
      this.terms.push({ term, address: this.record(), first, end, carried });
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
      this.describePenalty(carried),
      this.describePenalty(carried.filter(({ step }) => step === 'proximal')),
      this.describePenalty(carried.filter(({ step }) => step === 'subgradient')),
    );
    if (term.kind === 'choices') {
      const [uses, shares] = [term.uses, shareLimits(term, this.scratch)].map((rows) => this.describeMatrix(rows));
      kernel.describeChoices(address, uses, term.costs.byteOffset, term.blockStarts.byteOffset, shares);
    } else if (term.kind === 'loss' || term.kind === 'distance') {
      const matrix = term.kind === 'loss' ? term.matrix : term.points;
      const rowsPerComponent = Math.min(term.rowsPerComponent, matrix.rows);
      kernel.describeRows(address, this.describeMatrix(matrix), addressOf(term.weights), rowsPerComponent);
      if (term.kind === 'loss')
        kernel.describeLoss(address, LOSSES[term.loss], term.parameter, term.targets.byteOffset);
    }
  }

  private describePenalty(regularisers: RegulariserTerm[]): Address {
    return regularisers.reduceRight((next, { kind, weight, center, covered }) => {
      const address = this.record();
      this.kernel.describePenalty(address, kind === 'l1', weight, center.byteOffset, covered, next);
      return address;
    }, 0);
  }

  private describeMatrix(matrix: Matrix): Address {
    const address = this.record();
    const [starts, indices] = matrix.kind === 'sparse' ? [matrix.starts, matrix.indices].map(addressOf) : [0, 0];
    this.kernel.describeMatrix(address, matrix.rows, matrix.columns, matrix.values.byteOffset, starts, indices);
    return address;
  }

  private describeSet(set: ConvexSet): Address {
    const { kernel } = this;
    const address = this.record();
    const filled = (value: number): Address => this.scratch.f64(this.problem.variables).fill(value).byteOffset;
    switch (set.kind) {
      case 'box':
        kernel.describeBounds(address, set.lower.byteOffset, set.upper.byteOffset);
        break;
      case 'ball':
      case 'l1Ball':
        // A single point has no multiplier.
        if (set.radius === 0) kernel.describeBounds(address, set.center.byteOffset, set.center.byteOffset);
        else kernel.describeConstraint(address, CONSTRAINTS[set.kind], set.center.byteOffset, set.radius);
        break;
      case 'simplex':
        kernel.describeBounds(address, filled(0), filled(set.total > 0 ? Infinity : 0));
        if (set.total > 0) kernel.describeConstraint(address, CONSTRAINTS.simplex, filled(1), set.total);
        break;
      case 'halfspace':
        kernel.describeConstraint(address, CONSTRAINTS.halfspace, set.normal.byteOffset, set.offset);
        break;
      case 'affine':
        kernel.describeAffine(address, this.describeMatrix(set.basis), set.offsets.byteOffset);
    }
    return address;
  }
}

/** A number of doubles, rounded up to whole cache lines. */
export function wholeLines(length: number): number {
  return 8 * Math.ceil(length / 8);
}

function isRegulariser(term: Term): term is RegulariserTerm {
  return term.kind === 'l1' || term.kind === 'l2Squared';
}

/** The most rows or choices in one of a term's components. */
function mostAtoms(term: Term): number {
  if (term.kind === 'loss') return Math.min(term.rowsPerComponent, term.matrix.rows);
  if (term.kind !== 'choices') return 0;
  return term.blockStarts.reduce((most, end, index, starts) => Math.max(most, index && end - starts[index - 1]), 0);
}
