import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { PLANT, PLANT_CSV, PLANT_TERM } from '../fixtures';
import { eventually, until } from '../rig/wait';
import { answer, beside, command, configure, errorMessages, lastSent, lensesOf, lensMatching } from './helpers';
import { openProblem, replace, resultAt, spyOnPanels, stub, tabs } from './helpers';

const AUTO = { ...PLANT, runs: [{ method: 'auto' }] };

async function solved(times = 1) {
  const document = await openProblem(AUTO);
  const files: vscode.Uri[] = [];
  while (files.length < times) files.push((await command('run', document.uri))!);
  return { document, files };
}

const kept = (files: vscode.Uri[]) => files.map(({ fsPath }) => existsSync(fsPath));
const outcomeOf = async (document: vscode.TextDocument) => (await lensesOf(document))[2].title;

describe('history', () => {
  it('keeps the newest results, outside the workspace', async () => {
    await configure('history.resultsPerProblem', 2);
    const { document, files } = await solved(3);
    assert.deepEqual(kept(files), [false, true, true]);
    assert.equal(vscode.workspace.getWorkspaceFolder(files[2]), undefined);
    assert.deepEqual(readdirSync(beside(document, '.')).sort(), ['plant.csv', basename(document.fileName)]);
  });

  it('marks a result whose problem has changed, but not for a comment', async () => {
    const panels = spyOnPanels();
    const { document } = await solved();
    await replace(document, '// A test', '// Another comment');
    assert.match(await outcomeOf(document), /^auto/);
    await replace(document, '"absolute"', '"squared"');
    assert.match(await outcomeOf(document), /problem changed/);
    await eventually(async () => assert.match((await lastSent(panels[0], 'result')).notice!, /problem has changed/));
  });

  it('marks a result whose data have changed, but not for a new date', async () => {
    const { document } = await solved();
    utimesSync(beside(document, 'plant.csv'), 1e9, 1e9);
    assert.match(await outcomeOf(document), /^auto/);
    appendFileSync(beside(document, 'plant.csv'), '8,17\n');
    assert.match(await outcomeOf(document), /data changed/);
  });

  it('marks data named with backslashes only once they have changed', async () => {
    const objective = [{ ...PLANT_TERM, data: 'raw\\plant.csv' }];
    const document = await openProblem({ ...AUTO, objective }, { 'raw/plant.csv': PLANT_CSV });
    await command('run', document.uri);
    assert.match(await outcomeOf(document), /^auto/);
    appendFileSync(beside(document, 'raw/plant.csv'), '8,17\n');
    assert.match(await outcomeOf(document), /data changed/);
  });

  it('reopens a result from its lens', async () => {
    const panels = spyOnPanels();
    const { document, files } = await solved();
    panels[0].panel.dispose();
    await (await lensMatching(document, /^auto/)).click();
    const { result, canRun } = await lastSent(panels[1], 'result');
    assert.deepEqual([result, canRun], [resultAt(files[0]), true]);
  });

  it('compares the results that are selected, or else asks which', async () => {
    const { document, files } = await solved(3);
    const panels = spyOnPanels();
    const runsShown = async () =>
      new Set((await lastSent(panels[0], 'result')).result.runs.map(({ name }) => name)).size;
    await command('compareResults', files[0], files);
    assert.equal(await runsShown(), 3);
    const offered = answer({ ticked: true });
    await command('compareResults', document.uri);
    assert.equal(offered[0].length, 3);
    await eventually(async () => assert.equal(await runsShown(), 2));
  });

  it('deletes one result at once, and several only on a yes', async () => {
    const { document, files } = await solved(3);
    await command('deleteResults', files[1]);
    stub('showWarningMessage', async () => undefined);
    await command('deleteResults', document.uri);
    assert.deepEqual(kept(files), [true, false, true]);
    stub('showWarningMessage', async (_question, _options, yes) => yes);
    await command('deleteResults', document.uri);
    assert.deepEqual(kept(files), [false, false, false]);
    const messages = errorMessages();
    await command('continue', document.uri);
    assert.match(messages[0], /no result yet/);
  });

  it('saves a result as a file, which opens in the panel', async () => {
    const { document, files } = await solved();
    const copy = vscode.Uri.file(beside(document, 'kept.subgrad-result.json'));
    stub('showSaveDialog', async () => copy);
    await command('saveResult', files[0]);
    assert.equal(readFileSync(copy.fsPath, 'utf8'), readFileSync(files[0].fsPath, 'utf8'));
    await vscode.commands.executeCommand('vscode.open', copy);
    const inputs = () => tabs().map(({ input }) => input);
    await until('the result editor', () =>
      inputs().some((input) => input instanceof vscode.TabInputCustom && input.uri.fsPath === copy.fsPath),
    );
  });
});
