import type { LoadContext } from '../context';
import type { TermOf } from '../schema';
import { parameterOf, type LossSpec } from '../schema/terms';
import { commonSettings, type TermDraft } from './context';
import { toDense, widen } from './matrix';
import { loadRows, type LoadedRows } from './rows';
import { warnOfScales } from './scales';

function describe(loaded: LoadedRows): TermDraft['data'] {
  const { source, format, encoding, matrix, dropped, targetName, labels, shares } = loaded;
  const { rows, columns } = matrix;
  const nonzeros = matrix.kind === 'sparse' ? matrix.starts[rows] : undefined;
  return {
    source,
    format,
    encoding,
    rows,
    columns,
    nonzeros,
    dropped: dropped.length,
    target: targetName,
    labels,
    shares,
  };
}

/** The experiment's generator makes its rows in blocks, each of which is a component. */
const blockSizeOf = (data: LossSpec['data']): number =>
  typeof data === 'object' && 'rowsPerComponent' in data ? data.rowsPerComponent : 1;

export async function draftLoss(spec: LossSpec, context: LoadContext): Promise<TermDraft> {
  const rows = await loadRows(spec, context);
  const { matrix, targets, weights, names } = rows;
  if (!targets) context.refuse(['data'], '"b" is missing. Add one target for each row of "A".');
  const { intercept = false, rowsPerComponent = blockSizeOf(spec.data) } = spec;
  warnOfScales(matrix, names, intercept, context);
  return {
    // A LIBSVM file is as wide as the last column that it happens to use.
    size: { variables: matrix.columns, exact: !/libsvm/i.test(rows.format) },
    names: names ?? undefined,
    indicators: rows.indicators,
    intercept,
    data: describe(rows),
    build: ({ variables }) => ({
      kind: 'loss',
      loss: spec.type,
      parameter: parameterOf(spec),
      matrix: widen(matrix, variables, intercept, context.arena),
      targets,
      weights,
      rowsPerComponent: Math.min(rowsPerComponent, matrix.rows),
      ...commonSettings(spec),
    }),
  };
}

export async function draftDistance(spec: TermOf<'distance'>, context: LoadContext): Promise<TermDraft> {
  const rows = await loadRows(spec, context);
  const points = toDense(rows.matrix, context);
  const rowsPerComponent = Math.min(spec.rowsPerComponent ?? 1, points.rows);
  return {
    size: { variables: points.columns, exact: true },
    names: rows.names ?? undefined,
    data: describe(rows),
    build: () => ({ kind: 'distance', points, weights: rows.weights, rowsPerComponent, ...commonSettings(spec) }),
  };
}
