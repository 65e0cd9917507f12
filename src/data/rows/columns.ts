// Which columns play which part, for every format.
import { DataError, plural, quote, quoteList } from '../errors';
import { findName, foldName, nearestName } from '../names';
import type { Columns } from '../source';
import type { ColumnRef, RowsRequest } from '../types';

/** Columns count from 0. */
export interface Selection {
  features: number[];
  /** Left out where there is no response, or the file's labels are the response. */
  target?: number;
  weights?: number;
  categorical: Set<number>;
  warnings: string[];
}

type Setting = (string | number)[];

/** For a message: `"Ozone"`, or `3`. */
export const titleOf = ({ names }: Columns, column: number): string =>
  names?.[column] ? quote(names[column]) : String(column + 1);

/** What a problem file would write for the column. */
export function referenceTo({ names }: Columns, column: number): ColumnRef {
  const name = names?.[column];
  return name && names.indexOf(name) === names.lastIndexOf(name) ? name : column + 1;
}

export function usableColumns({ width, unused }: Columns): number[] {
  const skipped = new Set(unused);
  return Array.from({ length: width }, (_, column) => column).filter((column) => !skipped.has(column));
}

export function selectColumns(columns: Columns, request: RowsRequest, hasLabels = false): Selection {
  const findAll = (key: 'features' | 'exclude' | 'categorical'): number[] | undefined =>
    request[key]?.map((ref, index) => findColumn(columns, ref, [key, index]));
  const findOne = (key: 'target' | 'weights'): number | undefined =>
    request[key] === undefined ? undefined : findColumn(columns, request[key], [key]);
  const [named, weights] = [findOne('target'), findOne('weights')];
  const [listed, excluded] = [findAll('features'), new Set(findAll('exclude'))];
  const free = usableColumns(columns).filter((column) => !excluded.has(column) && column !== weights);

  const warnings: string[] = [];
  let target = named;
  if (target === undefined && request.response !== 'none' && !hasLabels) {
    const taken = new Set(listed);
    target = free.findLast((column) => !taken.has(column));
    if (target === undefined) throw new DataError('No column is left for the target. Set "target" or "targetData".');
    warnings.push(`No "target" is set, so the last column, ${titleOf(columns, target)}, is the target.`);
  }
  if (target !== undefined && target === weights) {
    throw new DataError(`Column ${titleOf(columns, target)} is the target, so it cannot hold the weights too.`, {
      setting: ['weights'],
    });
  }
  if (listed) checkListed(columns, listed, target);
  const features = listed?.filter((column) => !excluded.has(column)) ?? free.filter((column) => column !== target);
  return {
    features,
    target: request.response === 'none' ? undefined : target,
    weights,
    categorical: new Set(findAll('categorical')),
    warnings,
  };
}

function checkListed(columns: Columns, listed: number[], target?: number): void {
  const seen = new Set<number>();
  for (const [index, column] of listed.entries()) {
    if (column === target || seen.has(column)) {
      const fault = column === target ? 'is the target, so it cannot be a feature too' : 'is listed twice';
      throw new DataError(`Column ${titleOf(columns, column)} ${fault}. Take it out of "features".`, {
        setting: ['features', index],
      });
    }
    seen.add(column);
  }
}

function findColumn(columns: Columns, ref: ColumnRef, setting: Setting): number {
  const { width, names, firstRow } = columns;
  if (typeof ref === 'number') {
    if (Number.isInteger(ref) && ref >= 1 && ref <= width) return ref - 1;
    const nearest = names?.find((name) => name === String(ref));
    const hint = nearest ? ` For the column with that heading, write ${quote(nearest)}.` : '';
    throw new DataError(`There is no column ${ref}: the file has ${plural(width, 'column')}, numbered from 1.${hint}`, {
      setting,
      nearest,
    });
  }
  if (names) return findByName(names, ref, setting);
  if (firstRow && findName(firstRow, ref) >= 0) {
    throw new DataError(
      `The first row holds ${quote(ref)}, but it looks like data. If it is the header, set "header": true.`,
      {
        setting,
        cure: { key: 'header', value: true },
      },
    );
  }
  throw new DataError(
    `The file has no column names, so there is no column ${quote(ref)}. Give its number, from 1 to ${width}.`,
    { setting },
  );
}

function findByName(names: string[], wanted: string, setting: Setting): number {
  const column = findName(names, wanted);
  if (column < 0) {
    const nearest = nearestName(wanted, names);
    const hint = nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
    throw new DataError(
      `There is no column ${quote(wanted)}.${hint} The columns are ${quoteList(names.filter(Boolean), 20)}.`,
      { setting, nearest },
    );
  }
  const twin =
    names[column] === wanted
      ? names.indexOf(wanted, column + 1)
      : names.findIndex((name, other) => other > column && foldName(name) === foldName(wanted));
  if (twin < 0) return column;
  throw new DataError(
    `Columns ${column + 1} and ${twin + 1} are both named ${quote(wanted)}. Give the number of the one that you mean.`,
    { setting },
  );
}
