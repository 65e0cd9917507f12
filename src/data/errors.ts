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

/** A user's text within a message: in quotes, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}

export function quoteList(texts: readonly string[], most = 12): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown} and ${texts.length - most} more` : shown;
}

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
