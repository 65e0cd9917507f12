import type { ColumnRef, Preview } from '../../data/types';
import { plural } from '../../results/analysis/format';

export type Column = Preview['columns'][number];

/** By name, unless there is none or another column has it too. */
export const referenceTo = ({ name, number }: Column, all: Column[]): ColumnRef =>
  name && all.filter((other) => other.name === name).length === 1 ? name : number;

export function describeColumn({ kind, levels, missing, examples }: Column): string {
  const nature = { number: '', text: `text, ${plural(levels, 'level')}: `, identifier: 'one value a row: ' }[kind];
  return `${nature}${examples.slice(0, 3).join(', ')}${missing ? ' (some missing)' : ''}`;
}
