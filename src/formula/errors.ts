/** Characters of a formula, from 0 and up to `end`. */
export interface Span {
  start: number;
  end: number;
}

export class FormulaError extends Error {
  readonly span: Span;

  /** `nearest` is the name that was probably meant. */
  constructor(
    message: string,
    { start, end }: Span,
    readonly nearest?: string,
  ) {
    super(message);
    this.span = { start, end };
  }
}
