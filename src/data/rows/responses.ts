// The targets, the weights and the dropped rows, for dense and sparse data alike.
import type { Arena } from '../../kernels/arena';
import { DataError, plural, quote, quoteList } from '../errors';
import { Growing } from '../growing';
import type { Columns, Locate } from '../source';
import { isClassified, type Rows, type RowsRequest } from '../types';
import { titleOf, type Selection } from './columns';
import { Levels, type Level } from './levels';
import { ambiguity, areShares, isShare, meanLabel } from './shares';

/** What the rows of a file come to, but for the facts about the file. */
export type Collected = Omit<Rows, 'format' | 'encoding' | 'hash'>;

export const negativeCount = (target: number): string =>
  `The target ${target} is negative, but this loss is for counts. Correct it, or use a loss such as "squared".`;

export class Responses {
  /** How many rows have been kept. */
  count = 0;
  private readonly targets = new Growing(Float64Array);
  private readonly weights = new Growing(Float64Array);
  private readonly classes = new Levels();
  /** From a third value on, `targets` holds mean labels in place of the codes of classes. */
  private areShares = false;
  private readonly dropped: number[] = [];
  /** How many values each column lacks. */
  private readonly gaps = new Map<number | undefined, number>();

  constructor(
    private readonly columns: Columns,
    private readonly selection: Selection,
    private readonly request: RowsRequest,
    private readonly locate: Locate,
  ) {}

  /** Throws, unless such rows are to be dropped. With no column, it is the label that is missing. */
  noteMissing(text: string, line: number, column?: number): void {
    if (this.request.missing !== 'drop') {
      const place = column === undefined ? 'The label' : `A value of column ${titleOf(this.columns, column)}`;
      throw this.locate(
        `${place} is missing (${text === '' ? 'the cell is empty' : quote(text)}). Fill it in, or set "missing": "drop" to leave out such rows.`,
        line,
        column,
        { cure: { key: 'missing', value: 'drop' } },
      );
    }
    this.gaps.set(column, (this.gaps.get(column) ?? 0) + 1);
  }

  drop(): void {
    this.dropped.push(this.count + this.dropped.length);
  }

  /** The target and the weight are ignored where the request has none. */
  keep(target: Level, weight: number, line: number): void {
    const { response } = this.request;
    if (isClassified(response))
      this.targets.push(this.areShares ? this.shareOf(target, line) : this.classOf(target, line));
    else if (response === 'counts' && (target as number) < 0) {
      throw this.locate(negativeCount(target as number), line, this.selection.target);
    } else if (response !== 'none') this.targets.push(target as number);
    if (this.selection.weights !== undefined) {
      if (weight < 0)
        throw this.locate(`The weight ${weight} is negative. Weights must be 0 or more.`, line, this.selection.weights);
      this.weights.push(weight);
    }
    this.count++;
  }

  checkAnyKept(): void {
    if (this.count > 0) return;
    if (this.dropped.length === 0) throw new DataError('The file has no rows of data. Export the data again.');
    const [column, gaps] = [...this.gaps].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
    const worst =
      column === undefined
        ? ''
        : ` Column ${titleOf(this.columns, column)} lacks ${plural(gaps, 'value')}: fill it in, or list it in "exclude".`;
    throw new DataError(`No rows are left: every row has a missing value.${worst}`);
  }

  /** Call it when the matrix has its final size. */
  finish(arena: Arena): Omit<Collected, 'matrix' | 'names'> {
    const { target, weights } = this.selection;
    const warnings = [...this.selection.warnings];
    if (weights !== undefined && this.weights.view().every((weight) => weight === 0)) {
      warnings.push('Every weight is 0, so this term adds nothing.');
    }
    if (this.request.response === 'shares' && !this.areShares) {
      const hasWeights = weights !== undefined || this.request.hasWeights === true;
      const doubt = ambiguity(this.classes.found, hasWeights);
      if (doubt) warnings.push(doubt);
      if (areShares(this.classes.found, hasWeights)) this.turnToShares();
    }
    const labels = isClassified(this.request.response) && !this.areShares ? this.signTargets(warnings) : undefined;
    return {
      targets: this.request.response === 'none' ? null : arena.copy(this.targets.view()),
      targetName: target === undefined ? undefined : this.columns.names?.[target] || undefined,
      labels,
      ...(this.areShares && { shares: true }),
      weights: weights === undefined ? null : arena.copy(this.weights.view()),
      dropped: this.dropped,
      warnings,
    };
  }

  private classOf(label: Level, line: number): number {
    const code = this.classes.codeOf(label);
    if (code < 2) return code;
    const takesShares = this.request.response === 'shares';
    if (takesShares && this.classes.found.every(isShare)) {
      this.turnToShares();
      return meanLabel(label as number);
    }
    throw this.locate(
      `The target has more than two classes: here is a third label, ${quote(String(label))}, after ` +
        `${quoteList(this.classes.found.slice(0, 2).map(String))}. This loss needs exactly two${takesShares ? ', or shares from 0 to 1' : ''}. Merge classes, or choose another "target".`,
      line,
      this.selection.target,
    );
  }

  private shareOf(level: Level, line: number): number {
    if (isShare(level)) return meanLabel(level);
    const message = `${quote(String(level))} is not a share from 0 to 1, as the targets before it are.`;
    throw this.locate(
      `${message} Divide the successes by the trials, and give those as "weights".`,
      line,
      this.selection.target,
    );
  }

  private turnToShares(): void {
    const targets = this.targets.view();
    for (let row = 0; row < targets.length; row++) targets[row] = meanLabel(this.classes.found[targets[row]] as number);
    this.areShares = true;
  }

  /** Turns the codes of the two classes into −1 and +1. */
  private signTargets(warnings: string[]): [string, string] {
    const { found } = this.classes;
    const targets = this.targets.view();
    if (found.length === 1) {
      // ±1 says by itself which side it is on, as when each class has a term of its own.
      const message = `Every row has the label ${quote(String(found[0]))}`;
      if (found[0] !== 1 && found[0] !== -1)
        throw new DataError(`${message}, but this loss needs two classes. Check "target".`);
      warnings.push(`${message}: there is only one class.`);
      targets.fill(found[0]);
      return ['-1', '1'];
    }
    const [low, high] = this.classes.sortedCodes();
    for (let row = 0; row < targets.length; row++) targets[row] = targets[row] === high ? 1 : -1;
    return [String(found[low]), String(found[high])];
  }
}
