import type { Result } from '../../core/result';
import type { Table } from '../analysis/table';
import { verdictOf } from '../analysis/verdict';
import { tablesOf } from './tables';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

function escape(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]|~$#<>&]/g, (mark) => ENTITIES[mark] ?? `\\${mark}`);
}

/** At the start of a line, more marks have a meaning. */
function paragraph(text: string): string {
  return escape(text.trim()).replace(/^(\d*)([-+.)])/, '$1\\$2');
}

function table({ columns, rows, note }: Table): string {
  const titles = columns.map(({ title, over }) => (over ? `${over}: ${title.toLowerCase()}` : title));
  const [header, ...body] = [titles, ...rows].map((row) => row.map(escape));
  const widths = header.map((title, at) => body.reduce((most, row) => Math.max(most, row[at].length), title.length));
  const isLeft = (at: number): boolean => columns[at].align === 'left';
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, at) => (isLeft(at) ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join(' | ')} |`;
  const rule = widths.map((width, at) => (isLeft(at) ? ':-'.padEnd(width, '-') : '-:'.padStart(width, '-')));
  return [header, rule, ...body].map(line).join('\n') + (note ? `\n\n${paragraph(note)}` : '');
}

export function markdownTables(result: Result, title: string): string {
  return `${[`## ${escape(title)}`, paragraph(verdictOf(result)), ...tablesOf(result).map(table)].join('\n\n')}\n`;
}
