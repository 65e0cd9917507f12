#!/usr/bin/env node
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { METHOD_NAMES, type MethodName } from '../core/methods';
import { ResultFileError } from '../results/errors';
import { BAD_INPUT, CommandError, FAILURE } from './errors';
import { check, continueResult, solve, tables } from './solving';

const FORMATS = ['traces', 'solution', 'latex', 'markdown', 'html'];

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

function shard(text: string): { index: number; count: number } {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/8.');
  return { index, count };
}

function methods(name: string, earlier: string[] = []): string[] {
  if (!METHOD_NAMES.includes(name as MethodName))
    throw new InvalidArgumentError(`The methods are ${METHOD_NAMES.join(', ')}.`);
  return [...earlier, name];
}

const withResultOptions = (command: Command): Command =>
  command
    .option('--json', 'print the result as JSON')
    .option('--out <file>', 'also save the result, such as fit.subgrad-result.json');

const threads = new Option('--threads <n>', 'use at most n threads (default: all cores)').argParser(wholeNumber);
const problemFile = new Argument('<file>', 'a problem file, *.subgrad.json');

const program = new Command('subgrad')
  .description('Minimise sums of convex, possibly nonsmooth functions.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help to see how it is used.')
  .addHelpText('afterAll', '\nExit codes: 0, the runs ended, whatever their status; 2, bad input; 1, anything else.');

withResultOptions(program.command('solve'))
  .summary('solve a problem file and compare its runs')
  .description('Solve a problem file and compare its runs. Ctrl-C stops, and reports the best points so far.')
  .addArgument(problemFile)
  .option('--method <name>', `only the runs of this method (may be repeated): ${METHOD_NAMES.join(', ')}`, methods)
  .option('--start <result>', 'start from the best point of a result file')
  .option('--shard <i/n>', 'make only the i-th of n shares of the runs; see "merge"', shard)
  .addOption(threads)
  .action(solve);

withResultOptions(program.command('continue'))
  .description('go on with the runs of a result that were stopped or met a limit')
  .argument('<result>', 'a result file')
  .option('--cycles <n>', 'make n more cycles (default: up to the limit, or as many again)', wholeNumber)
  .option('--run <name>', 'only this run (may be repeated)', (name, earlier: string[] = []) => [...earlier, name])
  .option('--problem <file>', 'the problem file, if it has moved')
  .addOption(threads)
  .action(continueResult);

program
  .command('check')
  .description('load a problem without solving it, and print what was understood')
  .addArgument(problemFile)
  .option('--json', 'print the summary as JSON')
  .action(check);

withResultOptions(program.command('merge'))
  .description('join the shards of a solve into one result')
  .argument('<shards...>', 'the result file of every shard')
  .action(async (files, options) => (await import('./results')).merge(files, options));

program
  .command('export')
  .description('turn a result into CSV (traces, solution), a table (latex, markdown) or a report (html)')
  .argument('<result>', 'a result file')
  .addOption(new Option('--format <name>', 'what to make').choices(FORMATS).makeOptionMandatory())
  .option('--out <file>', 'write to this file in place of standard output')
  .action(async (file, options) => (await import('./results')).exportFile(file, options));

program.command('tables').description("reproduce the dissertation's tables, in Markdown").action(tables);

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  console.error(error instanceof Error ? error.message : error);
  if (error instanceof CommandError) return error.exitCode;
  return error instanceof ResultFileError ? BAD_INPUT : FAILURE;
}

// A reader that has seen enough, such as `head`, is no fault. Windows may report it as EOF.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || error.code === 'EOF') return;
  process.exitCode = exitCodeOf(new Error(`Cannot write the output: ${error.message}`));
});
process.stderr.on('error', () => undefined);

// The process is left to end by itself: `process.exit` would cut off output that a pipe has not yet taken.
program.parseAsync().catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
