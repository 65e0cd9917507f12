/* eslint @typescript-eslint/no-unused-vars: [error, { argsIgnorePattern: ^_ }] */
/** |r| */
@unmanaged
export class Absolute {
  @inline get smooth(): bool {
    return false;
  }

  @inline extreme(side: f64, _target: f64, _parameter: f64): f64 {
    return side;
  }
}
