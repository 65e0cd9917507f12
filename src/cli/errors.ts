export const FAILURE = 1;
export const BAD_INPUT = 2;

/** Ends a command with a message on standard error. */
export class CommandError extends Error {
  constructor(
    readonly exitCode: typeof FAILURE | typeof BAD_INPUT,
    message: string,
  ) {
    super(message);
  }
}
