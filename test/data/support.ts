import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import type { Matrix } from '../../src/core/matrix';
import { DataError } from '../../src/data/errors';
import { readRows, readTargets } from '../../src/data/read';
import type { RowsRequest, TargetsRequest } from '../../src/data/types';
import { Arena } from '../../src/kernels/arena';

export type Content = string | Uint8Array;

export const arena = new Arena();
export const folder = mkdtempSync(join(tmpdir(), 'subgrad-data-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let files = 0;

/** The name says nothing of the format. */
export function save(content: Content) {
  const file = join(folder, `file${files++}`);
  writeFileSync(file, content);
  return file;
}

export function toArrays(matrix: Matrix) {
  return Array.from({ length: matrix.rows }, (_, row) => {
    if (matrix.kind === 'dense') return [...matrix.values.subarray(row * matrix.columns, (row + 1) * matrix.columns)];
    const values = Array<number>(matrix.columns).fill(0);
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      if (entry > matrix.starts[row] && matrix.indices[entry] <= matrix.indices[entry - 1])
        throw new Error('Unsorted row');
      values[matrix.indices[entry]] = matrix.values[entry];
    }
    return values;
  });
}

export async function read(content: Content, request: Partial<RowsRequest> = {}) {
  const rows = await readRows(save(content), { response: 'none', ...request }, { arena });
  return {
    ...rows,
    A: toArrays(rows.matrix),
    b: rows.targets && [...rows.targets],
    w: rows.weights && [...rows.weights],
  };
}

export async function readVector(content: Content, request: Partial<TargetsRequest> = {}) {
  return [...(await readTargets(save(content), { response: 'numbers', ...request }, { arena })).values];
}

/** The message and the fault of the DataError that must come. */
export async function refusal(reading: Promise<unknown>) {
  const error = await reading.then(
    () => new Error('The file was accepted'),
    (reason) => reason,
  );
  if (!(error instanceof DataError)) throw error;
  return { message: error.message, ...error.fault };
}

/** Adding 0 turns −0, which text does not keep, into 0. */
export const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

export const matrices = (entry = doubles, leastColumns = 1) =>
  fc
    .integer({ min: leastColumns, max: 6 })
    .chain((columns) =>
      fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: 1, maxLength: 8 }),
    );

export const forAll = <T>(input: fc.Arbitrary<T>, check: (value: T) => Promise<void>, numRuns = 100) =>
  fc.assert(fc.asyncProperty(input, check), { seed: 1, numRuns });
