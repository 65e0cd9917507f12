// Seeded rows for the losses, and points for `distance`.
import type * as z from 'zod';
import type { DenseMatrix, Matrix } from '../../core/matrix';
import { Random } from '../../core/random';
import type { Arena } from '../../kernels/arena';
import type { pointsGenerator, rowsGenerator } from '../schema/data';

export type RowsGenerator = z.output<typeof rowsGenerator>;
export type PointsGenerator = z.output<typeof pointsGenerator>;

/** How to draw the entries of one row, the true x, and a target from a row's product with it. */
interface Draws {
  fill(row: Float64Array): void;
  coefficient(column: number): number;
  target(product: number): number;
}

function drawsOf(spec: RowsGenerator, random: Random): Draws {
  switch (spec.generate) {
    case 'experiment':
      return {
        fill: (row) => row.forEach((_, j) => (row[j] = random.uniform(-spec.range, spec.range))),
        coefficient: () => random.uniform(),
        target: (product) => product,
      };
    case 'regression': {
      const { variables, scaleRange, correlation, noise, outliers } = spec;
      const scales = Float64Array.from({ length: variables }, (_, j) => scaleRange ** (j / Math.max(1, variables - 1)));
      const fresh = Math.sqrt(1 - correlation ** 2);
      return {
        fill(row) {
          for (let j = 0, entry = 0; j < row.length; j++) {
            entry = j === 0 ? random.normal() : correlation * entry + fresh * random.normal();
            row[j] = scales[j] * entry;
          }
        },
        coefficient: (column) => random.normal() / scales[column],
        target: (product) =>
          product + noise * random.normal() + (random.uniform() < outliers ? random.uniform(10, 50) : 0),
      };
    }
    case 'classification':
      return {
        fill: (row) => row.forEach((_, j) => (row[j] = random.normal())),
        coefficient: () => random.normal(),
        target: (product) => (product >= 0 !== random.uniform() < spec.flipped ? 1 : -1),
      };
  }
}

export function shapeOf(spec: RowsGenerator | PointsGenerator): { rows: number; columns: number; nonzeros?: number } {
  const rows = spec.generate === 'experiment' ? spec.components * spec.rowsPerComponent : spec.rows;
  const perRow = spec.generate === 'classification' && spec.nonzeros && Math.min(spec.nonzeros, spec.variables);
  return { rows, columns: spec.variables, nonzeros: perRow ? rows * perRow : undefined };
}

export function generateRows(
  spec: RowsGenerator,
  intercept: boolean,
  arena: Arena,
): { matrix: Matrix; targets: Float64Array } {
  const random = new Random(spec.seed);
  const draws = drawsOf(spec, random);
  // Drawn even where it is given, so that giving it does not change the rows.
  const drawn = Float64Array.from({ length: spec.variables }, (_, column) => draws.coefficient(column));
  const solution = spec.solution ?? drawn;
  const { rows, nonzeros } = shapeOf(spec);
  const row = new Float64Array(nonzeros ? nonzeros / rows : spec.variables);
  const [columns, stride] = [spec.variables + Number(intercept), row.length + Number(intercept)];
  const [values, targets] = [arena.f64(rows * stride), arena.f64(rows)];
  const indices = nonzeros ? arena.u32(rows * stride) : null;
  for (let i = 0; i < rows; i++) {
    draws.fill(row);
    const picked = indices && random.spread(row.length, spec.variables);
    let product = 0;
    for (let j = 0; j < row.length; j++) product += row[j] * solution[picked ? picked[j] : j];
    targets[i] = draws.target(product);
    values.set(row, i * stride);
    if (intercept) values[(i + 1) * stride - 1] = 1;
    if (picked) indices.set(intercept ? [...picked, spec.variables] : picked, i * stride);
  }
  if (!indices) return { matrix: { kind: 'dense', rows, columns, values }, targets };
  const starts = arena.u32(rows + 1);
  for (let i = 0; i <= rows; i++) starts[i] = i * stride;
  return { matrix: { kind: 'sparse', rows, columns, starts, indices, values }, targets };
}

export function generatePoints(spec: PointsGenerator, arena: Arena): DenseMatrix {
  const { rows, variables: columns, deviation } = spec;
  const random = new Random(spec.seed);
  const clusters = Math.min(spec.clusters, rows);
  const centres = Float64Array.from({ length: clusters * columns }, () => random.uniform(0, 100));
  const values = arena.f64(rows * columns);
  for (let i = 0; i < rows; i++) {
    const centre = random.integer(0, clusters - 1) * columns;
    for (let j = 0; j < columns; j++) values[i * columns + j] = centres[centre + j] + deviation * random.normal();
  }
  return { kind: 'dense', rows, columns, values };
}
