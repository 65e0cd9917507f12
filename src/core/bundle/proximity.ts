/** The t of ‖u − centre‖²/(2t), steered by how well the model foretold each trial, after Kiwiel's proximity control. */
export class Proximity {
  /** t was raised to see whether anything is left to gain. It is not lowered again until something is gained. */
  probing = false;
  /** Serious steps in a row, or minus the null steps. */
  private streak = 0;

  constructor(public t: number) {}

  probe(): void {
    this.probing = true;
    this.t *= 10;
  }

  /** `ratio` is the decrease over the one that was foretold. */
  afterSeriousStep(ratio: number): void {
    this.streak = Math.max(this.streak, 0) + 1;
    if (ratio > 0.5) this.t *= Math.max(2, interpolation(ratio));
    else if (this.streak > 3) this.t *= 2;
  }

  /** `remoteness` is the new cut's error at the centre, over the decrease that was foretold. */
  afterNullStep(ratio: number, remoteness: number): void {
    this.streak = Math.min(this.streak, 0) - 1;
    if (this.probing || !(remoteness > (this.streak < -3 ? 10 : 1e6))) return;
    this.t *= interpolation(ratio);
    this.streak = -1;
  }
}

/** Where a parabola through the trial has its minimum, as a multiple of the step. */
function interpolation(ratio: number): number {
  return Math.min(10, Math.max(0.1, 0.5 / Math.max(1 - ratio, 0)));
}
