import type { Result } from '../../core/result';
import { solutionCsv, tracesCsv } from './csv';
import { htmlReport } from './html';
import { latexTables } from './latex';
import { markdownTables } from './markdown';

export type TextFormat = 'traces' | 'solution' | 'latex' | 'markdown' | 'html';

const WRITERS: Record<TextFormat, (result: Result, title: string) => string> = {
  traces: tracesCsv,
  solution: solutionCsv,
  latex: latexTables,
  markdown: markdownTables,
  html: htmlReport,
};

export function exportResult(result: Result, format: TextFormat, title: string): string {
  return WRITERS[format](result, title);
}
