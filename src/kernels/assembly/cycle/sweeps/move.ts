/** What a sub-step does with its row. Each sweep is compiled once for each move. */
export const enum Move {
  Step,
  BoxStep,
  /** Over all of Rⁿ. */
  Prox,
  /** None that a sweep can make. */
  Other,
}
