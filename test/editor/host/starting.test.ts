import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'jsonc-parser';
import * as vscode from 'vscode';
import { isClassified } from '../../../src/data/types';
import { FITS } from '../../../src/extension/starting/models';
import { hasShared, shared } from '../../support/shared';
import { until } from '../rig/wait';
import { answer, assertNear, command, errorMessages, folderWith, solve, stub, tabs } from './helpers';

const TICKED = { ticked: true } as const;

async function newProblem(name: string, text?: string | Buffer) {
  const folder = folderWith(text === undefined ? {} : { [name]: text });
  const file = await command('newProblem', vscode.Uri.file(join(folder, name)));
  return { folder, file, problem: file && parse(readFileSync(file.fsPath, 'utf8')) };
}

async function assertProven(file: vscode.Uri | undefined, optimum?: number, tolerance?: number) {
  const [run] = (await solve('run', file)).runs;
  assert.equal(run.status, 'optimal');
  if (optimum !== undefined) assertNear(run.objective, optimum, tolerance);
}

describe('starting', () => {
  it('writes a problem for a table, without its names and its incomplete rows', async () => {
    const rows = Array.from(
      { length: 40 },
      (_, row) => `site ${row},${row % 9},${row === 5 ? 'NA' : 2 * (row % 9) + 1}`,
    );
    answer('Least absolute deviations', 'loss', TICKED);
    const { file, problem } = await newProblem('sites.csv', ['name,air,loss', ...rows, 'odd one,4,39'].join('\n'));
    assert.equal(basename(file!.fsPath), 'sites.subgrad.json');
    assert.deepEqual(problem.objective, [
      { type: 'absolute', data: 'sites.csv', target: 'loss', features: ['air'], missing: 'drop', intercept: true },
    ]);
    await assertProven(file, 30);
  });

  it('writes a problem that can be proven for every model', async () => {
    stub('showInputBox', async ({ value, validateInput }) => {
      assert.ok(validateInput('-1') && validateInput('') && validateInput('0,5') && !validateInput(value));
      return value;
    });
    for (const { name, type, needs, penalty } of FITS) {
      // There is only one column of classes, so the question is not asked.
      answer(name, ...(isClassified(needs) ? [] : ['loss']), ['air']);
      const { file, problem } = await newProblem('mixed.csv', 'air,kind,loss\n1,a,3\n2,b,9\n3,a,7\n4,b,8\n5,b,12\n');
      assert.deepEqual(
        problem.objective.map((term: { type: string }) => term.type),
        penalty ? [type, penalty.type] : [type],
      );
      await assertProven(file);
    }
  });

  it('knows points, LIBSVM rows and covering problems by their content', async () => {
    const corners =
      'NAME: square\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 6 0\n3 0 8\n4 6 8\nEOF\n';
    await assertProven((await newProblem('corners.tsp', corners)).file, 20);
    answer('Least absolute deviations');
    await assertProven((await newProblem('sparse', '0 1:1\n10 1:1\n4 2:1\n')).file, 10);
    answer('Set covering bound');
    await assertProven((await newProblem('cover.txt', ' 2 3\n 1 2 5\n 2\n 1 3\n 2\n 2 3\n')).file, 3);
  });

  it('reaches the known optima in ../shared of a workbook, a table with gaps and an assignment file', async function () {
    if (!hasShared) this.skip();
    const optima = JSON.parse(readFileSync(shared('cases/expected.json'), 'utf8'));
    const assertCase = async (name: string, data: string) => {
      const { file } = await newProblem(basename(data), readFileSync(shared('data', data)));
      await assertProven(file, Number(optima[name]), 2e-6 * optima[name]);
    };
    answer('Least absolute deviations', 'Y house price of unit area', TICKED);
    await assertCase('estate-absolute', 'tables/Real estate valuation data set.xlsx');
    answer('Least absolute deviations', 'Ozone', TICKED);
    await assertCase('airquality-absolute', 'tables/airquality.csv');
    answer('Problem 2', 'Profits, to maximise');
    await assertCase('gap1-assignment', 'gap/gap1.txt');
  });

  it('writes nothing on Escape, and never overwrites', async () => {
    answer('Least squares', undefined);
    const { folder, file } = await newProblem('plant.csv');
    assert.deepEqual([file, readdirSync(folder)], [undefined, ['plant.csv']]);
    for (const name of ['plant.subgrad.json', 'plant-2.subgrad.json']) {
      answer('Least squares', 'loss', TICKED);
      assert.equal(
        (await command('newProblem', vscode.Uri.file(join(folder, 'plant.csv'))))!.fsPath,
        join(folder, name),
      );
    }
  });

  it('says so when a file cannot be read', async () => {
    const messages = errorMessages();
    const oldExcel = Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(600)]);
    assert.equal((await newProblem('old.xls', oldExcel)).file, undefined);
    assert.match(messages[0], /xlsx/);
  });

  it('lists the examples by title, and opens a copy', async () => {
    const offered = answer(undefined);
    await command('openExample');
    assert.ok(offered[0].length > 5);
    for (const { label, description } of offered[0]) assert.notEqual(label, description);
    const name = offered[0][0].description!;
    await command('openExample', name);
    const { document } = await until('the example', () =>
      vscode.window.visibleTextEditors.find((editor) => basename(editor.document.fileName) === `${name}.subgrad.json`),
    );
    assert.ok(!document.fileName.startsWith(vscode.extensions.getExtension('subgrad.subgrad')!.extensionPath));
  });

  it("reproduces the dissertation's tables", async () => {
    const markdown = readFileSync((await command('reproduceTables'))!.fsPath, 'utf8');
    for (const table of ['3.1', '3.2', '3.3', '3.4']) assert.ok(markdown.includes(`Table ${table}`), table);
  });

  it('opens a page of the manual by its name, and says so of one that there is not', async () => {
    const messages = errorMessages();
    await command('openManual', 'problem-file');
    await until('the preview', () => tabs().some(({ label }) => label.includes('problem-file.md')));
    await command('openManual', 'nothing');
    assert.deepEqual(messages, ['The manual has no page named "nothing".']);
  });

  it('registers every command of the manifest, and no other', async () => {
    const { contributes } = vscode.extensions.getExtension('subgrad.subgrad')!.packageJSON;
    const registered = (await vscode.commands.getCommands()).filter(
      (id) => /^subgrad\.\w+$/.test(id) && id !== 'subgrad.history',
    );
    assert.deepEqual(registered.sort(), contributes.commands.map(({ command }: vscode.Command) => command).sort());
  });
});
