// The rows of a loss or of `distance`, from a file, inline, or from a generator.
import { lossNamed } from '../../core/functions';
import { readRows, readTargets } from '../../data/read';
import { isClassified, type Response, type Rows, type RowsRequest } from '../../data/types';
import { READ_KEYS, readSettingsOf, type LoadContext } from '../context';
import { generatePoints, generateRows, shapeOf } from '../generators/rows';
import type { TermOf } from '../schema';
import type { LossSpec } from '../schema/terms';
import { matrixFrom, requireRoom } from './matrix';
import { dropMissingTargets, inlineTargets } from './targets';

type Spec = LossSpec | TermOf<'distance'>;
type Given = Exclude<Spec['data'], string>;

export type LoadedRows = Omit<Rows, 'hash' | 'warnings'> & { source: string };

const FILE_KEYS = ['target', 'features', 'exclude', 'weights', 'categorical', ...READ_KEYS];

function responseOf(spec: Spec): RowsRequest['response'] {
  if (spec.type === 'distance') return 'none';
  return lossNamed(spec.type).targets;
}

async function fromFile(spec: Spec, source: string, context: LoadContext): Promise<LoadedRows> {
  const { features, exclude, weights, missing } = spec;
  const request: RowsRequest = { ...readSettingsOf(spec), features, exclude, weights, missing, response: 'none' };
  if (spec.type === 'distance') request.numericOnly = true;
  else {
    const { target, intercept, categorical, targetData } = spec;
    Object.assign(request, { target, intercept, categorical, response: targetData ? 'none' : responseOf(spec) });
  }
  return { ...(await context.read('data', source, (file, reading) => readRows(file, request, reading))), source };
}

function generated(spec: Spec, data: Extract<Given, { generate: string }>, context: LoadContext): LoadedRows {
  const blank = { source: 'generated', format: data.generate, names: null, weights: null, dropped: [] };
  requireRoom(shapeOf(data), context);
  if (data.generate === 'points') return { ...blank, matrix: generatePoints(data, context.arena), targets: null };
  if (data.solution && data.solution.length !== data.variables) {
    const message = `This has ${data.solution.length} entries, but "variables" is ${data.variables}. Make them agree.`;
    context.refuse(['data', 'solution'], message);
  }
  if (isClassified(responseOf(spec)) && data.generate !== 'classification') {
    context.refuse(['data', 'generate'], `"${spec.type}" needs two labels. Generate "classification".`);
  }
  if (responseOf(spec) === 'counts')
    context.refuse(['data'], `No generator makes the counts that "${spec.type}" needs. Give a file or inline data.`);
  return { ...blank, ...generateRows(data, (spec as LossSpec).intercept ?? false, context.arena) };
}

function inline(spec: Spec, data: Exclude<Given, { generate: string }>, context: LoadContext): LoadedRows {
  const intercept = spec.type !== 'distance' && spec.intercept === true;
  const [key, given, b] = 'A' in data ? ['A', data.A, data.b] : ['points', data.points, undefined];
  const matrix = matrixFrom(given, intercept, ['data', key], context);
  const requireLength = (name: string, list: { length: number } | undefined, length: number, of: string): void => {
    if (!list || list.length === length) return;
    const message = `"${name}" has ${list.length} entries, but "${key}" has ${length} ${of}. Give one for each.`;
    context.refuse(['data', name], message);
  };
  requireLength('b', b, matrix.rows, 'rows');
  requireLength('weights', data.weights, matrix.rows, 'rows');
  requireLength('names', data.names, matrix.columns - Number(intercept), 'columns');
  return {
    source: 'inline',
    format: 'inline',
    matrix,
    names: data.names ? [...data.names, ...(intercept ? ['intercept'] : [])] : null,
    weights: data.weights ? context.arena.copy(data.weights) : null,
    dropped: [],
    ...(b ? inlineTargets(b, responseOf(spec) as Response, data.weights !== undefined, context) : { targets: null }),
  };
}

async function addTargets(rows: LoadedRows, spec: LossSpec, source: string, context: LoadContext): Promise<LoadedRows> {
  const { missing, decimal, encoding } = spec;
  const request = {
    response: responseOf(spec) as Response,
    missing,
    decimal,
    encoding,
    hasWeights: rows.weights !== null,
  };
  const { values, labels, shares } = await context.read('targetData', source, (file, reading) =>
    readTargets(file, request, reading),
  );
  const expected = rows.matrix.rows + rows.dropped.length;
  if (values.length !== expected) {
    const message = `${source} has ${values.length} values, but the data has ${expected} rows. Give one for each row.`;
    context.refuse(['targetData'], message);
  }
  const complete = dropMissingTargets(rows, values);
  if (complete.matrix.rows === 0) context.refuse(['targetData'], `No row has both its data and a target in ${source}.`);
  return { ...rows, ...complete, labels, shares, targetName: source };
}

export async function loadRows(spec: Spec, context: LoadContext): Promise<LoadedRows> {
  const { data } = spec;
  const targetData = spec.type === 'distance' ? undefined : spec.targetData;
  if (typeof data !== 'string') context.refuseFileKeys(spec, FILE_KEYS);
  if (
    targetData &&
    ((spec as LossSpec).target !== undefined || (typeof data !== 'string' && ('b' in data || 'generate' in data)))
  ) {
    context.refuse(['targetData'], 'The term already has its targets. Give them in one place.', { onKey: true });
  }
  let rows: LoadedRows;
  if (typeof data === 'string') rows = await fromFile(spec, data, context);
  else rows = 'generate' in data ? generated(spec, data, context) : inline(spec, data, context);
  return targetData ? addTargets(rows, spec as LossSpec, targetData, context) : rows;
}
