// "New Problem from Data": asks for the model and the columns, and writes the problem beside the data.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, relative, sep } from 'node:path';
import * as vscode from 'vscode';
import { isClassified, type Preview, type ReadSettings } from '../../data/types';
import { checkWritable, writeAtomically } from '../../results/atomic';
import type { SolverClient } from '../../runner/client';
import { showProblem } from '../documents';
import { withoutIcons } from '../messages';
import { requestWithProgress, throwFault } from '../progress';
import { asUri } from '../solving/targets';
import { referenceTo, type Column } from './columns';
import { DUALS, FITS, LOCATION, type Model } from './models';
import { problemText } from './problem-text';
import { askColumns, askFile, askNumber, askOne, askWhereToSave, columnItem } from './questions';

type Settings = Record<string, unknown>;

export async function newProblem(client: SolverClient, argument: unknown): Promise<vscode.Uri | undefined> {
  try {
    client.warm();
    const file = await writeProblem(client, asUri(argument)?.fsPath ?? (await askDataFile()));
    await showProblem(file);
    return vscode.Uri.file(file);
  } catch (error) {
    if (error instanceof vscode.CancellationError) return undefined;
    throw error;
  }
}

function askDataFile(): Promise<string> {
  const active = vscode.window.activeTextEditor?.document.uri;
  return askFile('Choose a data file', active?.scheme === 'file' ? active : vscode.workspace.workspaceFolders?.[0].uri);
}

async function writeProblem(client: SolverClient, data: string): Promise<string> {
  let preview = await previewOf(client, data);
  const { sheets = [] } = preview;
  const sheet =
    sheets.length > 1 ? await askOne('Which sheet?', sheets, (name) => ({ label: withoutIcons(name) })) : undefined;
  if (sheet !== undefined) preview = await previewOf(client, data, { sheet });

  const model = await askOne('Which model?', modelsFor(preview), ({ name, summary }) => ({
    label: name,
    description: summary,
  }));
  const isFit = FITS.includes(model);
  const targets =
    isFit && preview.format === 'matrixMarket'
      ? await askFile('Choose the file of targets', vscode.Uri.file(data))
      : undefined;
  const settings = targets ? {} : await askSettings(model, preview);
  const value = model.parameter && (await askNumber(model.parameter));

  const file = await placeFor(data);
  const from = (path: string): string => relative(dirname(file), path).split(sep).join('/');
  const term = {
    data: from(data),
    sheet,
    targetData: targets && from(targets),
    ...settings,
    intercept: isFit || undefined,
  };
  await writeAtomically(file, problemText(model, term, value));
  return file;
}

async function previewOf(client: SolverClient, file: string, settings?: ReadSettings): Promise<Preview> {
  const outcome = await requestWithProgress(client, `Reading ${basename(file)}`, { kind: 'preview', file, settings });
  throwFault(outcome);
  if (outcome.kind !== 'previewed') throw new vscode.CancellationError();
  return outcome.preview;
}

function modelsFor({ format, family }: Preview): Model[] {
  if (format === 'orLibrary') return family ? [DUALS[family]] : Object.values(DUALS);
  if (format === 'tsplib') return [LOCATION];
  return format === 'libsvm' ? FITS : [...FITS, LOCATION];
}

async function askSettings(model: Model, preview: Preview): Promise<Settings> {
  if (model === DUALS.assignment) return askInstance(preview);
  const isTable = ['delimited', 'xlsx', 'npy'].includes(preview.format);
  return isTable ? askTable(model, preview.columns) : {};
}

async function askInstance({ instances = 1 }: Preview): Promise<Settings> {
  const numbers = Array.from({ length: instances }, (_, at) => at + 1);
  const instance = await askOne('Which problem of the file?', numbers, (number) => ({ label: `Problem ${number}` }));
  const sense = await askOne('Does the file hold costs or profits?', ['min', 'max'], (each) => ({
    label: each === 'min' ? 'Costs, to minimise' : 'Profits, to maximise',
  }));
  return { instance: instances > 1 ? instance : undefined, sense };
}

async function askTable({ needs }: Model, columns: Column[]): Promise<Settings> {
  const refer = (column: Column): string | number => referenceTo(column, columns);
  const target = needs === 'points' ? undefined : await askTarget(needs, columns);
  const trials =
    needs === 'shares' && holdsShares(target!)
      ? await askTrials(columns.filter((column) => column !== target))
      : undefined;
  const others = columns.filter((column) => column !== target && column !== trials);
  const offered = others.filter(({ kind }) => target || kind !== 'text');
  const usual = offered.filter(({ kind }) => kind !== 'identifier');
  const features = await askColumns(
    target ? 'Predict it from which columns?' : 'Which columns are the coordinates?',
    offered,
    usual,
  );
  const excluded = others.filter((column) => !features.includes(column));
  const categorical = features.filter(
    ({ kind, examples }) => kind === 'identifier' && examples.some((text) => isNaN(Number(text))),
  );
  const listed = (list: Column[]): unknown => (list.length > 0 ? list.map(refer) : undefined);
  return {
    target: target && refer(target),
    weights: trials && refer(trials),
    ...(excluded.length < features.length && features.length > 8
      ? { exclude: listed(excluded) }
      : { features: features.map(refer) }),
    categorical: listed(categorical),
    missing: [target, trials, ...features].some((column) => column?.missing) ? 'drop' : undefined,
  };
}

function holdsShares({ kind, levels, examples }: Column): boolean {
  return (
    kind === 'number' &&
    levels > 2 &&
    examples.every((text) => Number(text.replace(',', '.')) >= 0 && Number(text.replace(',', '.')) <= 1)
  );
}

function askTrials(columns: Column[]): Promise<Column | undefined> {
  const choices = [...columns.filter(({ kind }) => kind === 'number'), undefined];
  return askOne('Which column holds the number of trials?', choices, (column) =>
    column ? columnItem(column) : { label: 'None: every row counts alike' },
  );
}

function askTarget(needs: Model['needs'], columns: Column[]): Promise<Column> {
  const labels = isClassified(needs);
  // The preview sees only the first rows, and a sorted file shows one class there.
  const suits = (column: Column): boolean =>
    labels ? column.levels <= 2 || (needs === 'shares' && holdsShares(column)) : column.kind === 'number';
  const suitable = columns.filter(suits);
  if (suitable.length === 0) {
    throw new Error(
      labels
        ? 'No column of this file holds just two classes. Choose a regression, or add such a column.'
        : 'No column of this file holds numbers to predict. Choose a classifier, or check the file.',
    );
  }
  return askOne(
    labels
      ? `Which column holds the two classes${suitable.some(holdsShares) ? ', or the shares' : ''}?`
      : 'Which column is to be predicted?',
    suitable,
    columnItem,
  );
}

/** A name beside the data that is not taken. */
async function placeFor(data: string): Promise<string> {
  const stem = basename(data).replace(/(?<=.)(\.[^.]*)?(\.gz)?$/i, '');
  const named = (folder: string, copy = 1): string => join(folder, `${stem}${copy > 1 ? `-${copy}` : ''}.subgrad.json`);
  let copy = 1;
  while (existsSync(named(dirname(data), copy))) copy++;
  try {
    // Only a trial tells: on Windows, `access` calls every folder writable.
    await checkWritable(named(dirname(data), copy));
  } catch {
    return askWhereToSave(vscode.Uri.file(named(vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? homedir())));
  }
  return named(dirname(data), copy);
}
