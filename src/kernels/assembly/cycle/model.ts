// A problem as the kernels see it. core/engine/image.ts fills in these records, and core/engine/records.ts has the codes.
import { Penalty } from '../functions/penalty';
import { Matrix } from '../linalg/matrix';
import { Indices, Vector } from '../linalg/vector';

export const enum TermKind {
  Loss,
  Distance,
  Choices,
  /** Its one component is its own penalty. */
  Regulariser,
  /** The kernels know only the penalty that its components carry. */
  Oracle,
}

/** Flags for what could not be solved to rounding. */
export const enum Failure {
  Prox = 1,
  Projection = 2,
}

/** The parts of a component that a step takes: all, or those of the terms with one `step`. */
export const enum Parts {
  All,
  Proximal,
  Subgradient,
}

export const enum Update {
  Subgradient,
  Proximal,
  ProjectBoth,
  ProjectLast,
  SubgradientFirst,
}

@unmanaged
export class Term {
  kind: TermKind;
  step: Parts;
  weight: f64;
  /** Its components are those from `first` up to `end`. */
  first: i32;
  end: i32;
  next: Term | null;

  /** What each of its components carries, by `Parts`. */
  wholePenalty: Penalty | null;
  proximalPenalty: Penalty | null;
  subgradientPenalty: Penalty | null;

  /** Rows, points or the uses of choices. */
  matrix: Matrix;
  /** Or the costs of choices. */
  targets: Vector;
  weights: Vector | null;
  rowsPerComponent: i32;
  loss: i32;
  /** Above 0, the loss is a sum of so many pieces, which have the codes after its own. */
  pieces: i32;
  parameter: f64;

  blockStarts: Indices;
  /** Each block's share of the limits, with an entry for every resource that the block uses. */
  shares: Matrix;

  @inline penalty(parts: Parts): Penalty | null {
    if (parts === Parts.All) return this.wholePenalty;
    return parts === Parts.Proximal ? this.proximalPenalty : this.subgradientPenalty;
  }

  /** Whether `parts` takes in rows of this term. */
  @inline hasRows(parts: Parts): bool {
    return this.kind < TermKind.Regulariser && (parts === Parts.All || parts === this.step);
  }

  /** Components are counted from the term's first. A choice is a row. */
  @inline firstRow(component: i32): i32 {
    if (this.kind === TermKind.Choices) return this.blockStarts[component];
    return min(component * this.rowsPerComponent, this.matrix.rows);
  }

  @inline rowWeight(row: i32): f64 {
    return this.weights ? this.weight * this.weights![row] : this.weight;
  }

  /** The ε that the rows of one component share. A penalty takes the other half. */
  @inline rowsEpsilon(epsilon: f64): f64 {
    return this.wholePenalty ? epsilon / 2 : epsilon;
  }

  @inline penaltyEpsilon(epsilon: f64): f64 {
    return this.kind === TermKind.Regulariser ? epsilon : epsilon / 2;
  }
}
