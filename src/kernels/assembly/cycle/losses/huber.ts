/** ½r² if |r| ≤ δ, else δ(|r| − δ/2) */
@unmanaged
export class Huber {
  @inline get smooth(): bool {
    return true;
  }

  @inline extreme(side: f64, _target: f64, delta: f64): f64 {
    return side * delta;
  }
}
