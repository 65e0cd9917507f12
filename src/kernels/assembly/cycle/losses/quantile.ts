/** max(−τr, (1 − τ)r) */
@unmanaged
export class Quantile {
  @inline get smooth(): bool {
    return false;
  }

  @inline extreme(side: f64, _target: f64, tau: f64): f64 {
    return side < 0 ? -tau : 1 - tau;
  }
}
