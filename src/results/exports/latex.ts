import type { Result } from '../../core/result';
import { headingsOver, type Table } from '../analysis/table';
import { tablesOf } from './tables';

const COMMANDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After the \\ that ends a row, these two would be read as its options.
  '[': '{[}',
  '*': '{*}',
  '≤': '$\\le$',
  '–': '--',
};

function escape(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\~^<>|[*≤–&%$#_{}]/g, (mark) => COMMANDS[mark] ?? `\\${mark}`)
    .replace(/"([^"]*)"/g, "``$1''");
}

/** A number is set as mathematics, with a true minus sign and a power of ten. */
function figure(text: string): string {
  const [, mantissa, power] = /^(-?[\d.]+)(?:e(-?\d+))?$/.exec(text) ?? [];
  if (mantissa === undefined) return escape(text);
  return power ? `$${mantissa} \\times 10^{${power}}$` : `$${mantissa}$`;
}

function table({ columns, rows, note }: Table, title: string): string {
  const line = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  const over = headingsOver(columns).map((each) => `\\multicolumn{${each.span}}{c}{${escape(each.title)}}`);
  return [
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${escape(note ? `${title}. ${note}` : title)}}`,
    `  \\begin{tabular}{${columns.map(({ align }) => align[0]).join('')}}`,
    '    \\hline',
    ...(over.length > 0 ? [line(over)] : []),
    line(columns.map((column) => escape(column.title))),
    '    \\hline',
    ...rows.map((row) => line(row.map((cell, at) => (columns[at].align === 'right' ? figure(cell) : escape(cell))))),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}\n',
  ].join('\n');
}

/** Needs no package. */
export function latexTables(result: Result, title: string): string {
  return tablesOf(result)
    .map((each) => table(each, title))
    .join('\n');
}
