import { Absolute } from './absolute';
import { Hinge } from './hinge';
import { Huber } from './huber';
import { LinearQuadratic } from './linear-quadratic';
import { Logistic } from './logistic';
import { Quantile } from './quantile';
import { Squared } from './squared';

const enum Ask {
  Value,
  Slope,
  ProxSlope,
  InexactSlope,
  Extreme,
  Argument,
  Curvature,
}

/**
 * A term's loss φ(z), for z = ⟨a,x⟩ and the target b. All of this is inlined and the question is a constant, so each
 * call leaves one well-predicted jump and the formula itself.
 */
export class Loss {
  /** The table of losses, in the order of LOSSES in core/engine/kernel.ts. */
  @inline private static ask(loss: i32, question: Ask, at: f64, b: f64, parameter: f64, extra: f64): f64 {
    if (loss === 0) return Loss.answer<LinearQuadratic<Absolute>>(question, at, b, parameter, extra);
    if (loss === 1) return Loss.answer<LinearQuadratic<Squared>>(question, at, b, parameter, extra);
    if (loss === 2) return Loss.answer<LinearQuadratic<Hinge>>(question, at, b, parameter, extra);
    if (loss === 3) return Loss.answer<LinearQuadratic<Quantile>>(question, at, b, parameter, extra);
    if (loss === 4) return Loss.answer<LinearQuadratic<Huber>>(question, at, b, parameter, extra);
    return Loss.answer<Logistic>(question, at, b, parameter, extra);
  }

  @inline private static answer<Definition>(question: Ask, at: f64, b: f64, parameter: f64, extra: f64): f64 {
    const loss = changetype<Definition>(0);
    if (question === Ask.Value) return loss.value(at, b, parameter);
    if (question === Ask.Slope) return loss.slope(at, b, parameter);
    if (question === Ask.ProxSlope) return loss.proxSlope(at, b, parameter, extra);
    if (question === Ask.InexactSlope) return loss.inexactSlope(at, b, parameter, extra);
    if (question === Ask.Extreme) return loss.extreme(at, b, parameter);
    if (question === Ask.Argument) return loss.argument(at, b);
    return loss.curvature(at, b);
  }

  @inline static value(loss: i32, z: f64, b: f64, parameter: f64): f64 {
    return Loss.ask(loss, Ask.Value, z, b, parameter, 0);
  }

  /** 0 at a kink. */
  @inline static slope(loss: i32, z: f64, b: f64, parameter: f64): f64 {
    return Loss.ask(loss, Ask.Slope, z, b, parameter, 0);
  }

  /** The y in ∂φ(z − stiffness·y), for a stiffness above 0. */
  @inline static proxSlope(loss: i32, z: f64, b: f64, parameter: f64, stiffness: f64): f64 {
    return Loss.ask(loss, Ask.ProxSlope, z, b, parameter, stiffness);
  }

  /** The slope of least magnitude in the ε-subdifferential. */
  static inexactSlope(loss: i32, z: f64, b: f64, parameter: f64, epsilon: f64): f64 {
    return Loss.ask(loss, Ask.InexactSlope, z, b, parameter, epsilon);
  }

  /** The least slope if `side` is −1, and the greatest if it is 1. */
  static extreme(loss: i32, side: f64, b: f64, parameter: f64): f64 {
    return Loss.ask(loss, Ask.Extreme, side, b, parameter, 0);
  }

  /** The z at which the loss has this slope: the derivative of its conjugate. */
  static argument(loss: i32, slope: f64, b: f64): f64 {
    return Loss.ask(loss, Ask.Argument, slope, b, 0, 0);
  }

  /** The derivative of `argument`. */
  static curvature(loss: i32, slope: f64, b: f64): f64 {
    return Loss.ask(loss, Ask.Curvature, slope, b, 0, 0);
  }
}
