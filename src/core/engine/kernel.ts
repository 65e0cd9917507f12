// The exports and codes of src/kernels/assembly/cycle.

/** A `byteOffset` in the Arena; 0 for none. */
export type Address = number;

export const TERM_KINDS = { loss: 0, distance: 1, choices: 2, l1: 3, l2Squared: 3, oracle: 4 } as const;
export const LOSSES = { absolute: 0, squared: 1, hinge: 2, quantile: 3, huber: 4, logistic: 5 } as const;
export const CONSTRAINTS = { ball: 2, l1Ball: 3, simplex: 4, halfspace: 5 } as const;
export const UPDATES = { subgradient: 0, proximal: 1, projectBoth: 2, projectLast: 3, subgradientFirst: 4 } as const;

/** The parts of a component that a step takes: all, or those of the terms with one `step`. */
export const PARTS = { all: 0, proximal: 1, subgradient: 2 } as const;
export type Parts = keyof typeof PARTS;

export interface CycleKernel {
  recordBytes(): number;
  atomBytes(): number;
  proxVectors(): number;
  describeMatrix(
    matrix: Address,
    rows: number,
    columns: number,
    values: Address,
    starts: Address,
    indices: Address,
  ): void;
  describePenalty(
    penalty: Address,
    kinked: boolean,
    weight: number,
    center: Address,
    covered: number,
    next: Address,
  ): void;
  describeTerm(
    term: Address,
    kind: number,
    step: number,
    weight: number,
    first: number,
    end: number,
    next: Address,
  ): void;
  describePenalties(term: Address, whole: Address, proximal: Address, subgradient: Address): void;
  describeRows(term: Address, matrix: Address, weights: Address, rowsPerComponent: number): void;
  describeLoss(term: Address, loss: number, parameter: number, targets: Address): void;
  describeChoices(term: Address, uses: Address, costs: Address, blockStarts: Address, shares: Address): void;
  describeBounds(set: Address, lower: Address, upper: Address): void;
  describeConstraint(set: Address, kind: number, vector: Address, level: number): void;
  describeAffine(set: Address, basis: Address, offsets: Address): void;
  describeProblem(space: Address, variables: number, terms: Address, set: Address, wholeSpace: Address): void;
  describeMemory(space: Address, gradient: Address, pairs: Address, marks: Address, marked: Address): void;
  describeProx(
    space: Address,
    prox: Address,
    constraint: Address,
    atoms: Address,
    vectors: Address,
    stride: number,
  ): void;
  describeCycle(
    space: Address,
    update: number,
    step: number,
    decay: number,
    epsilon: number,
    order: Address,
    path: Address,
    origin: Address,
  ): void;

  project(space: Address, x: Address): void;
  walk(space: Address, x: Address, from: number, to: number): number;
  canSweep(space: Address, term: Address): number;
  originValue(space: Address): number;
  prox(
    space: Address,
    term: Address,
    component: number,
    parts: number,
    x: Address,
    step: number,
    constrained: boolean,
  ): void;
  proxFailed(space: Address): number;
  evaluateComponent(term: Address, component: number, parts: number, x: Address, g: Address, epsilon: number): number;

  sumPart(
    part: number,
    term: Address,
    first: number,
    length: number,
    end: number,
    x: Address,
    n: number,
    epsilon: number,
    results: Address,
    stride: number,
  ): void;
  addParts(parts: number, results: Address, stride: number, g: Address, n: number): number;
  sumPenalties(term: Address, x: Address, g: Address, epsilon: number): number;
  addNorms(space: Address, term: Address, x: Address, totals: Address): void;
  componentNorm(space: Address, term: Address, component: number, x: Address): number;
  addBounds(space: Address, term: Address, totals: Address): void;
}

export function addressOf(array: ArrayBufferView | null | undefined): Address {
  return array ? array.byteOffset : 0;
}
