/* eslint @typescript-eslint/no-unused-vars: [error, { argsIgnorePattern: ^_ }] */
/** ½r² */
@unmanaged
export class Squared {
  @inline get smooth(): bool {
    return true;
  }

  @inline extreme(side: f64, _target: f64, _parameter: f64): f64 {
    return side * Infinity;
  }
}
