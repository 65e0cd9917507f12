// The derivative J of the prox of a penalty over a set. It is the diagonal D of `prox.slopes`, plus D·m·mᵀ·D for each
// group with m its part of `prox.groupNormals`, less the part that would leave each active coupling in turn.
import { Form } from '../../functions/penalty';
import { copy, dot, Lanes, Vector } from '../../linalg/vector';
import { ConvexSet, Coupling, CouplingKind } from '../../set';
import { Prox } from './state';

/** Gives each active coupling its normal at u, and the direction d for which D·d is J·normal up to that coupling. */
export function prepareDerivative(prox: Prox, set: ConvexSet, u: Vector): void {
  const n = prox.space.variables;
  const w = prox.work;
  for (let coupling = set.couplings; coupling; coupling = coupling!.next) {
    if (!coupling.active) continue;
    const normal = coupling.normal;
    for (let j = 0; j < n; j++) {
      const offset = coupling.penalty.factor(j) * (u[j] - coupling.vector[j]);
      if (!coupling.isBall) normal[j] = coupling.vector[j];
      else normal[j] = coupling.kind === CouplingKind.Ball ? offset : Lanes.sign(offset);
      w[j] = prox.slopes[j] * normal[j];
    }
    copy(coupling.direction, normal, n);
    correct(prox, set, coupling, w, coupling.direction);
    let squared: f64 = 0;
    for (let j = 0; j < n; j++) squared += w[j] * normal[j];
    coupling.squaredLength = squared;
  }
}

/** w ← J·w */
export function applyDerivative(prox: Prox, set: ConvexSet, w: Vector): void {
  const space = prox.space;
  if (set.limits) {
    const basis = set.limits!.matrix;
    for (let row = 0; row < basis.rows; row++) basis.addTo(w, -basis.dot(row, w), row);
    return space.spend(basis.rows * space.variables);
  }
  for (let i = 0; i < space.size; i++) w[space.variable(i)] *= prox.slopes[space.variable(i)];
  correct(prox, set, null, w, null);
}

/** Turns w = D·v into J·v, for the couplings before `end`. Adds to `unscaled` the same change, without its factor D. */
function correct(prox: Prox, set: ConvexSet, end: Coupling | null, w: Vector, unscaled: Vector | null): void {
  const n = prox.space.variables;
  const slopes = prox.slopes;
  const m = prox.groupNormals;
  for (let piece = prox.penalty; piece; piece = piece!.next) {
    for (let group = 0; piece.form === Form.Norms && group < piece.groups; group++) {
      const members = piece.members.from(piece.starts[group]);
      const size = piece.starts[group + 1] - piece.starts[group];
      let along: f64 = 0;
      for (let k = 0; k < size; k++) if (slopes[members[k]] > 0) along += m[members[k]] * w[members[k]];
      for (let k = 0; k < size && along !== 0; k++) {
        const j = members[k];
        w[j] += along * slopes[j] * m[j];
        if (unscaled) unscaled[j] += along * m[j];
      }
    }
  }
  for (let coupling = set.couplings; coupling && coupling !== end; coupling = coupling!.next) {
    if (!coupling.active || !(coupling.squaredLength > 0)) continue;
    const along = dot(coupling.normal, w, n) / coupling.squaredLength;
    const direction = coupling.direction;
    for (let j = 0; j < n; j++) w[j] -= along * slopes[j] * direction[j];
    for (let j = 0; unscaled && j < n; j++) unscaled[j] -= along * direction[j];
  }
}
