// Writes matrices, regularisers and sets into the kernels' records.
import { REGULARISER_CODES, SET_CODES } from '../../kernels/generated/codes';
import { addressOf, loadKernel, type Address, type SolverKernel } from '../../kernels/load';
import type { Scratch } from '../../kernels/scratch';
import type { Regulariser } from '../functions/definitions';
import type { Matrix } from '../matrix';
import type { RegulariserTerm } from '../problem';
import { factorsOf, formOf, groupsOf } from '../regularisers';
import { enclosureOf } from '../sets/enclosure';
import type { Ball, Bounds, ConvexSet, Limits } from '../sets/set';

// The enumerations of kernels/assembly.
export const TERM_KINDS = { loss: 0, distance: 1, choices: 2, regulariser: 3, oracle: 4 } as const;
export const UPDATES = { subgradient: 0, proximal: 1, projectBoth: 2, projectLast: 3, subgradientFirst: 4 } as const;
/** The parts of a component that a step takes: all, or those of the terms with one `step`. */
export const PARTS = { all: 0, proximal: 1, subgradient: 2 } as const;
export type Parts = keyof typeof PARTS;
export const FAILURES = { prox: 1, projection: 2 } as const;
const FORMS: Record<Regulariser['form'], number> = { quadratic: 0, absolute: 1, norms: 2 };
const COUPLINGS = { ball: 0, l1Ball: 1, atMost: 2, equal: 3 } as const;
const NO_CLOSED_FORM = -1;

export function describeMatrix(kernel: SolverKernel, record: Address, matrix: Matrix): Address {
  const [starts, indices] = matrix.kind === 'sparse' ? [matrix.starts.byteOffset, matrix.indices.byteOffset] : [0, 0];
  kernel.describeMatrix(record, matrix.rows, matrix.columns, matrix.values.byteOffset, starts, indices);
  return record;
}

export class Records {
  readonly kernel: SolverKernel;

  constructor(private readonly scratch: Scratch) {
    this.kernel = loadKernel('solver', scratch.arena);
  }

  /** A record of zeros, large enough for any. */
  blank(): Address {
    return this.scratch.u8(this.kernel.recordBytes()).byteOffset;
  }

  matrix(matrix: Matrix): Address {
    return describeMatrix(this.kernel, this.blank(), matrix);
  }

  penalty(regularisers: RegulariserTerm[]): Address {
    const { kernel, scratch } = this;
    return regularisers.reduceRight((next, term) => {
      const { weight, center, covered } = term;
      const record = this.blank();
      const factors = factorsOf(term);
      const [code, form] = [REGULARISER_CODES[term.regulariser].code, FORMS[formOf(term)]];
      const stored = addressOf(factors && scratch.copy(factors));
      kernel.describePenalty(record, code, form, weight, center.byteOffset, covered, stored, next);
      const groups = groupsOf(term);
      const [starts, members] = [scratch.u32(groups.length + 1), scratch.u32(groups.flat().length)];
      groups.forEach((group, g) => (members.set(group, starts[g]), (starts[g + 1] = starts[g] + group.length)));
      kernel.describeGroups(record, groups.length, starts.byteOffset, members.byteOffset);
      return record;
    }, 0);
  }

  /** To the kernels a custom set is all of Rⁿ. */
  set(set: ConvexSet): Address {
    const { kind, balls } = set;
    const bounds = set.lower.some(Number.isFinite) || set.upper.some(Number.isFinite) || kind === 'box' ? set : null;
    // A closed form with one row has its multiplier found by a root, and any other rows are solved for in the dual.
    const isOneRow = kind === 'simplex' || kind === 'halfspace';
    const couplings = isOneRow ? this.row(set.limits[0]) : balls.reduceRight((next, ball) => this.ball(ball, next), 0);
    const limits = isOneRow ? 0 : set.limits.reduceRight((next, rows) => this.limits(rows, next), 0);
    const relaxed = this.parts(couplings ? NO_CLOSED_FORM : SET_CODES[bounds ? 'box' : 'free'].code, bounds, couplings);
    if (kind === 'custom') return relaxed;
    if (kind !== 'intersection') return this.parts(SET_CODES[kind].code, bounds, couplings, limits, relaxed);
    const { lower, upper } = enclosureOf(set);
    const box = this.parts(SET_CODES.box.code, { lower: this.scratch.copy(lower), upper: this.scratch.copy(upper) });
    return this.parts(NO_CLOSED_FORM, bounds, couplings, limits, relaxed, box);
  }

  wholeSpace(): Address {
    return this.parts(SET_CODES.free.code, null);
  }

  private parts(shape: number, bounds: Bounds | null, couplings = 0, limits = 0, relaxed = 0, enclosure = 0): Address {
    const record = this.blank();
    const [lower, upper] = [addressOf(bounds?.lower), addressOf(bounds?.upper)];
    this.kernel.describeSet(record, shape, lower, upper, couplings, limits, relaxed || record, enclosure || record);
    return record;
  }

  private limits({ matrix, targets, sense }: Limits, next: Address): Address {
    const record = this.blank();
    this.kernel.describeLimits(record, this.matrix(matrix), targets.byteOffset, sense, next);
    return record;
  }

  private row({ matrix, targets, sense }: Limits): Address {
    return this.coupling(sense === 0 ? 'equal' : 'atMost', matrix.values, targets[0], null, 0);
  }

  private ball({ norm, center, radius, on }: Ball, next: Address): Address {
    const mask = on && this.scratch.f64(center.length);
    for (const j of on ?? []) mask![j] = 1;
    return this.coupling(norm === 1 ? 'l1Ball' : 'ball', center, radius, mask, next);
  }

  private coupling(
    kind: keyof typeof COUPLINGS,
    vector: Float64Array,
    level: number,
    mask: Float64Array | null,
    next: Address,
  ): Address {
    const { kernel, scratch } = this;
    const [record, penalty] = [this.blank(), this.blank()];
    const form = kind === 'l1Ball' ? FORMS.absolute : FORMS.quadratic;
    kernel.describePenalty(penalty, 0, form, 0, vector.byteOffset, vector.length, addressOf(mask), 0);
    const [normal, direction] = [scratch.f64(vector.length), scratch.f64(vector.length)].map(addressOf);
    kernel.describeCoupling(record, COUPLINGS[kind], level, penalty, normal, direction, next);
    return record;
  }
}
