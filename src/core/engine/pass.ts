import { addressOf } from '../../kernels/load';
import type { Team } from '../../kernels/team';
import { entriesOf, type Matrix } from '../matrix';
import type { OracleTerm } from '../problem';
import { wholeLines, type Image, type PlacedTerm } from './image';
import { oracleEpsilon, oracleSlice } from './oracles';

/** The least work in a part, in entries of the matrix. Less is not worth handing to a thread. */
const PART_ENTRIES = 1 << 17;
/** A part clears and adds a whole subgradient, which should be a small share of its work. */
const ENTRIES_PER_VARIABLE = 16;
/** What a row costs besides its entries. */
const ROW_COST = 8;
/** The parts that are handed out together, between two polls. */
const WAVE = 64;

/** The rows or blocks of a term, cut by its size alone. */
interface Split {
  items: number;
  /** The items of a part. */
  length: number;
}

/** Values and subgradients of whole terms, at one x. */
export class Pass {
  /** A slot for each part of a wave: its value, a gap, and its subgradient. */
  private readonly results: number;
  private readonly stride: number;

  constructor(
    private readonly image: Image,
    private readonly team: Team,
    private readonly poll: () => void,
  ) {
    const parts = image.terms.map((placed) => this.split(placed)).map(({ items, length }) => Math.ceil(items / length));
    this.stride = wholeLines(image.problem.variables + 2);
    this.results = image.scratch.f64(Math.min(Math.max(0, ...parts), WAVE) * this.stride).byteOffset;
  }

  /** The sum of a term's components, with what they carry. Adds their subgradients to g if there is one. */
  sum(placed: PlacedTerm, x: Float64Array, g: Float64Array | null, epsilon: number): number {
    const { term, address, carried } = placed;
    let value = carried.length > 0 ? this.image.kernel.sumPenalties(address, x.byteOffset, addressOf(g), epsilon) : 0;
    if (term.weight === 0) return value;
    if (term.kind === 'oracle') return value + this.sumOracle(term, x, g, oracleEpsilon(placed, epsilon));
    if (term.kind === 'choices') {
      for (let j = 0; j < x.length; j++) value += term.weight * term.limits[j] * x[j];
      for (let j = 0; g && j < x.length; j++) g[j] += term.weight * term.limits[j];
    }
    return value + this.sumRows(placed, x, g, epsilon);
  }

  private split({ term, first, end }: PlacedTerm): Split {
    let matrix: Matrix;
    if (term.kind === 'loss') matrix = term.matrix;
    else if (term.kind === 'distance') matrix = term.points;
    else if (term.kind === 'choices') matrix = term.uses;
    else return { items: 0, length: 1 };
    const items = term.kind === 'choices' ? end - first : matrix.rows;
    const work = entriesOf(matrix) + ROW_COST * matrix.rows;
    const parts = Math.max(1, Math.floor(work / Math.max(PART_ENTRIES, ENTRIES_PER_VARIABLE * matrix.columns)));
    return { items, length: 4 * Math.ceil(items / parts / 4) };
  }

  private sumRows(placed: PlacedTerm, x: Float64Array, g: Float64Array | null, epsilon: number): number {
    const { kernel } = this.image;
    const { results, stride } = this;
    const { address } = placed;
    const { items, length } = this.split(placed);
    const n = g ? g.length : 0;
    let value = 0;
    for (let first = 0; first < items; first += WAVE * length) {
      const parts = Math.min(Math.ceil((items - first) / length), WAVE);
      if (first > 0) this.poll();
      this.team.run('sumPart', parts, address, first, length, items, x.byteOffset, n, epsilon, results, stride);
      value += kernel.addParts(parts, results, stride, addressOf(g), n);
    }
    return value;
  }

  private sumOracle({ oracle, weight }: OracleTerm, x: Float64Array, g: Float64Array | null, epsilon: number): number {
    const inexact = g && epsilon > 0 && oracle.epsilonSubgradient;
    const slice = oracleSlice(oracle);
    let value = 0;
    for (let first = 0; first < oracle.components; first += slice) {
      const end = Math.min(first + slice, oracle.components);
      if (first > 0) this.poll();
      value += oracle.evaluateRange(first, end, x, inexact ? null : g, weight);
      for (let i = first; inexact && i < end; i++) inexact.call(oracle, i, x, epsilon, g, weight);
    }
    return weight * value;
  }
}
