export interface DataFault {
  /** In the data file, from 1. */
  line?: number;
  column?: number;
  /** The term's setting that is at fault, such as `['features', 2]`; its `data` where left out. */
  setting?: (string | number)[];
  /** The name that was probably meant by that setting. */
  nearest?: string;
  /** A setting of the term that would cure the fault. */
  cure?: { key: string; value: unknown };
}

/** The message gives the cause and the cure. Whoever reports it adds the file, the line and the column. */
export class DataError extends Error {
  constructor(
    message: string,
    readonly fault: DataFault = {},
  ) {
    super(message);
  }
}
