import { poll } from '../env';
import { Indices, Vector } from '../linalg/vector';
import { ConvexSet } from '../set';
import { Term, TermKind, Update } from './model';

/** Entries of a matrix or vector that are handled between two polls: about a millisecond's worth. */
const POLL_WORK = 1 << 19;

/** One engine's problem, current cycle and working memory. */
@unmanaged
export class Workspace {
  variables: i32;
  terms: Term;
  set: ConvexSet;
  /** All of Rⁿ. */
  space: ConvexSet;
  /** The address of a `Prox`, or 0 until one is needed. */
  prox: usize;
  /** Flags of `Failure`. */
  failure: i32;

  update: Update;
  step: f64;
  decay: f64;
  epsilon: f64;
  order: Indices | null;
  path: Vector | null;
  /** The x that the cycle started from, if sweeps are to evaluate their terms there. */
  origin: Vector | null;
  originValue: f64;

  /** All zero between uses. */
  gradient: Vector;
  /** All zero between uses. */
  marks: Indices;
  marked: Indices;
  /** Two entries for each variable. */
  pairs: Vector;

  /** The variables that the current sub-step can move; null for all. */
  support: Indices | null;
  size: i32;
  work: i32;

  @inline variable(index: i32): i32 {
    return this.support ? this.support![index] : index;
  }

  @inline component(subStep: i32): i32 {
    return this.order ? this.order![subStep] : subStep;
  }

  @inline stepAt(subStep: i32): f64 {
    return this.decay === 0 ? this.step : this.step / (1 + this.decay * <f64>subStep);
  }

  @inline termOf(component: i32): Term {
    let term = this.terms;
    while (component >= term.end) term = term.next!;
    return term;
  }

  /** Counts work that must not be interrupted. */
  @inline count(entries: i32): void {
    this.work = min(this.work, POLL_WORK) + entries + 16;
  }

  /** Counts work, and now and then lets the host end the call. */
  @inline spend(entries: i32): void {
    this.count(entries);
    if (this.work > POLL_WORK) {
      this.work = 0;
      poll();
    }
  }

  @inline focusOnAll(): void {
    this.support = null;
    this.size = this.variables;
  }

  /** Narrows the support to the columns in which a component has entries, if its rows are sparse. */
  focusOnRows(term: Term, component: i32): void {
    const choices = term.kind === TermKind.Choices;
    const matrix = choices ? term.shares : term.matrix;
    if (term.kind >= TermKind.Regulariser || !matrix.sparse) return this.focusOnAll();
    const first = choices ? component : term.firstRow(component);
    const end = choices ? component + 1 : term.firstRow(component + 1);
    this.support = matrix.indices.from(matrix.start(first));
    this.size = matrix.start(end) - matrix.start(first);
    if (end - first > 1) this.dropRepeats();
  }

  private dropRepeats(): void {
    let size = 0;
    for (let i = 0; i < this.size; i++) {
      const j = this.support![i];
      if (!this.marks[j]) this.marked[size++] = j;
      this.marks[j] = 1;
    }
    for (let i = 0; i < size; i++) this.marks[this.marked[i]] = 0;
    this.support = this.marked;
    this.size = size;
  }
}
