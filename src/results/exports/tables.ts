import type { Result } from '../../core/result';
import { sweepsOf, sweepTable } from '../analysis/sweep';
import { runTable, type Table } from '../analysis/table';

/** The table of runs, and then that of each sweep. */
export function tablesOf(result: Result): Table[] {
  return [runTable(result), ...sweepsOf(result).map(sweepTable)];
}
