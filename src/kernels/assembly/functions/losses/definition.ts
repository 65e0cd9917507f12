/**
 * A loss φ(z) of z = ⟨a,x⟩, with the target b and one parameter p. It is also the greatest y·(z − centre) − h(y) over
 * its slopes y: its conjugate is centre·y + h(y), and h is smooth between the extreme slopes. A loss whose conjugate has
 * a kink is a sum of such pieces, which its file exports after the loss itself. Only they need the members
 * that are marked for pieces.
 */
export interface Loss {
  /** @inline */
  value(z: f64, b: f64, p: f64): f64;
  /** @inline 0 at a kink. */
  slope(z: f64, b: f64, p: f64): f64;
  /** @inline The y in ∂φ(z − stiffness·y), for a stiffness above 0. */
  proxSlope(z: f64, b: f64, p: f64, stiffness: f64): f64;
  /** The slope of least magnitude in the ε-subdifferential. */
  inexactSlope(z: f64, b: f64, p: f64, epsilon: f64): f64;
  /** The least slope if `side` is −1, and the greatest if it is 1: the ends of the conjugate's domain. */
  extreme(side: f64, b: f64, p: f64): f64;
  /** @piece */
  centre(b: f64, p: f64): f64;
  /** @piece h(y). `below` and `above` are the distances from y to the ends, which y may be too coarse to show. */
  conjugate(y: f64, below: f64, above: f64, b: f64): f64;
  /** @piece h′(y) */
  conjugateSlope(y: f64, below: f64, above: f64, b: f64): f64;
  /** @piece h″(y) */
  conjugateCurvature(below: f64, above: f64): f64;
  /** @piece Whether h′ grows without limit at each finite end, where then no slope rests. If not, h is quadratic. */
  isSteep(): bool;
}
