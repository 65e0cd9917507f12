/* eslint @typescript-eslint/no-unused-vars: [error, { argsIgnorePattern: ^_ }] */
/** max(0, 1 − bz), which is max(0, −br) for a label b = ±1 */
@unmanaged
export class Hinge {
  @inline get smooth(): bool {
    return false;
  }

  @inline extreme(side: f64, label: f64, _parameter: f64): f64 {
    return (side - label) * 0.5;
  }
}
