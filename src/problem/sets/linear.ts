import * as z from 'zod';
import { forEachEntry, type Matrix } from '../../core/matrix';
import { fill, given, tex } from '../../core/notation';
import { LimitsBuilder } from '../../core/sets/intersection';
import { findName } from '../../data/names';
import { readRows } from '../../data/read';
import { READ_KEYS, readSettingsOf } from '../context';
import { column, limitsOrNone, readSettings } from '../schema/common';
import { inlineMatrix } from '../schema/data';
import { matrixFrom } from '../terms/matrix';
import { vectorMaker } from '../vectors';
import { defineSet, type SetTools } from './definition';

const limit = limitsOrNone.optional().describe('A number, or one for each row of A; null for no limit.');

const settings = {
  A: z.union([z.string().min(1), ...inlineMatrix.options]).describe('The rows, or the path of a file that holds them.'),
  lower: limit,
  upper: limit,
  features: z.array(column).min(1).optional().describe('The columns of the file to use. Default: all.'),
  exclude: z.array(column).optional().describe('Columns of the file to leave out, such as the names of the rows.'),
  ...readSettings,
};

type Spec = z.output<z.ZodObject<typeof settings>>;

async function loadMatrix(spec: Spec, { context }: SetTools): Promise<{ matrix: Matrix; names: string[] | null }> {
  if (typeof spec.A === 'string') {
    const { features, exclude } = spec;
    const request = { ...readSettingsOf(spec), features, exclude, response: 'none', numericOnly: true } as const;
    return context.read('A', spec.A, (file, reading) => readRows(file, request, reading));
  }
  context.refuseFileKeys(spec, ['features', 'exclude', ...READ_KEYS], 'an "A"');
  return { matrix: matrixFrom(spec.A, false, ['A'], context), names: null };
}

/** The variable of each column, if the headings name variables. Otherwise columns go by position. */
function placeByName(headings: string[], { names, context }: SetTools): number[] | null {
  const place = headings.map((heading) => findName(names, heading));
  if (place.every((j) => j < 0)) return null;
  const odd = place.findIndex((j, column) => j < 0 || place.indexOf(j) < column);
  if (odd < 0) return place;
  const fault = place[odd] < 0 ? 'names no variable that the constraint covers' : 'names a variable a second time';
  return context.refuse(['A'], `The column "${headings[odd]}" ${fault}. Rename or remove it.`);
}

export const linear = defineSet({
  name: 'linear',
  meaning: 'lower ≤ Ax ≤ upper',
  settings,
  snippet: '"A": [[$1]], "lower": ${2:null}, "upper": ${3:null}',
  formula({ lower, upper }, x) {
    const product = fill('A%', 'A%', x);
    const above = lower == null ? product : fill('% ≤ %', tex`% \le %`, given(lower, 'l'), product);
    return upper == null ? above : fill('% ≤ %', tex`% \le %`, above, given(upper, 'u'));
  },
  vectors: ({ A }) => [Array.isArray(A) ? A[0] : typeof A === 'object' && new Float64Array(A.columns)],
  async build(spec, tools) {
    const { variables, expected, context, create } = tools;
    if (spec.lower == null && spec.upper == null) context.refuse([], 'This limits nothing. Give "lower" or "upper".');
    const { matrix, names } = await loadMatrix(spec, tools);
    const place = names && placeByName(names, tools);
    // A sparse file does not tell of the columns after its last entry.
    const mayBeNarrow = typeof spec.A === 'string' && matrix.kind === 'sparse' && !names;
    if (!place && (mayBeNarrow ? matrix.columns > variables : matrix.columns !== variables))
      context.refuse(['A'], `"A" has ${matrix.columns} columns, but ${expected}. Give one for each, or set "on".`);

    const perRow = vectorMaker(matrix.rows, `"A" has ${matrix.rows} rows`, context);
    const [lower, upper] = [perRow(spec.lower, ['lower'], -Infinity), perRow(spec.upper, ['upper'], Infinity)];
    const isUsed = new Uint8Array(matrix.rows);
    forEachEntry(matrix, (row, _, entry) => (isUsed[row] |= Number(entry !== 0)));
    const builder = new LimitsBuilder();
    lower.forEach((least, row) => {
      const most = upper[row];
      if (!(isUsed[row] ? least <= most && least < Infinity && most > -Infinity : least <= 0 && most >= 0)) {
        const demand = `row ${row + 1}${isUsed[row] ? '' : ', which is zero,'} must be at least ${least} and at most ${most}`;
        context.refuse([], `The set is empty: ${demand}. Correct its limits, or remove it.`);
      }
      if (!isUsed[row]) return;
      if (least === most) return builder.add(0, matrix, row, least, place);
      if (least > -Infinity) builder.add(-1, matrix, row, least, place);
      if (most < Infinity) builder.add(1, matrix, row, most, place);
    });
    const limits = builder.build(context.arena, variables);
    context.arena.free(lower, upper, matrix.values);
    return create(limits.length > 0 ? { kind: 'intersection', limits } : {});
  },
});
