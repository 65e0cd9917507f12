import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { parseProblem } from '../../../src/problem/parse';
import { SNIPPETS } from '../../../src/extension/editing/snippets';
import templates from '../../../media/language/snippets.json';
import { PLANT, PLANT_CSV, PLANT_TERM, TELLTALE_MODULE, WITH_MODULE } from '../fixtures';
import { writeFile } from '../rig/paths';
import { eventually, until } from '../rig/wait';
import { beside, command, configure, errorMatching, errorsOf, openProblem, rangeOf, replace } from './helpers';

const { executeCommand } = vscode.commands;
const withTerm = (settings: object) => ({ objective: [{ ...PLANT_TERM, ...settings }] });
const labelOf = ({ label }: vscode.CompletionItem) => (typeof label === 'string' ? label : label.label);

/** With the cursor just after this text. */
async function completionsAfter(document: vscode.TextDocument, text: string, kind?: vscode.CompletionItemKind) {
  const { end } = rangeOf(document, text);
  const list = await executeCommand<vscode.CompletionList>('vscode.executeCompletionItemProvider', document.uri, end);
  return list.items.filter((item) => kind === undefined || item.kind === kind);
}

async function applyFix(document: vscode.TextDocument, { range }: vscode.Diagnostic, title: RegExp) {
  const fix = await until(`a quick fix that matches ${title}`, async () => {
    const actions = await executeCommand<vscode.CodeAction[]>('vscode.executeCodeActionProvider', document.uri, range);
    return actions.find((action) => title.test(action.title));
  });
  await vscode.workspace.applyEdit(fix.edit!);
}

const noErrors = (document: vscode.TextDocument) => eventually(() => assert.deepEqual(errorsOf(document), []));

describe('editing', () => {
  it('marks a misspelt key once, allows comments and trailing commas, and fixes the key', async () => {
    const document = await openProblem('// Note\n{ "objective": [{ "type": "l1", "wieght": 2, },], "variables": 2, }');
    assert.equal(document.languageId, 'subgrad');
    const error = await errorMatching(document, /wieght/);
    assert.equal(document.getText(error.range), '"wieght"');

    // The JSON service reports a key that is given twice, and so shows that it has checked this text.
    await replace(document, '"variables"', '"optimum": { "value": 0, "value": 0 }, "variables"');
    const ofJson = () => vscode.languages.getDiagnostics(document.uri).filter(({ source }) => source !== 'Subgrad');
    await until("the JSON service's diagnostics", () => ofJson().length > 0);
    assert.deepEqual([...new Set(ofJson().map(({ range }) => document.getText(range)))], ['"value"']);

    await replace(document, '"value": 0, ', '');
    await applyFix(document, await errorMatching(document, /wieght/), /Change to "weight"/);
    assert.match(document.getText(), /"weight": 2/);
    await noErrors(document);
  });

  it('explains a syntax error at its place', async () => {
    const document = await openProblem('{\n"variables": 1\n"objective": [] }');
    assert.equal((await errorMatching(document, /comma is missing/)).range.start.line, 2);
  });

  it('marks a wrong column, and fixes it', async () => {
    const document = await openProblem(withTerm({ target: 'los' }));
    const error = await errorMatching(document, /"los"/);
    assert.equal(document.getText(error.range), '"los"');
    await applyFix(document, error, /Change to "loss"/);
    assert.match(document.getText(), /"target": "loss"/);
    await noErrors(document);
  });

  it('links a missing value to its line in the data, and offers to drop the row', async () => {
    const document = await openProblem(PLANT, { 'plant.csv': PLANT_CSV.replace('3,7', '3,NA') });
    const error = await errorMatching(document, /missing/);
    const { uri, range } = error.relatedInformation![0].location;
    assert.deepEqual([uri.fsPath, range.start.line], [beside(document, 'plant.csv'), 3]);
    await applyFix(document, error, /drop/i);
    assert.match(document.getText(), /"intercept": true,\n {6}"missing": "drop"\n/);
    await noErrors(document);
  });

  it('marks a missing data file until it is there', async () => {
    const document = await openProblem(withTerm({ data: 'raw/later.csv' }));
    assert.equal(document.getText((await errorMatching(document, /later\.csv/)).range), '"raw/later.csv"');
    writeFile(beside(document, 'raw/later.csv'), PLANT_CSV);
    await noErrors(document);
  });

  it('checks and completes a path with backslashes, and follows its file', async () => {
    const document = await openProblem(withTerm({ data: 'raw\\plant.csv' }), { 'raw/plant.csv': 'air,lost\n1,2\n' });
    await errorMatching(document, /"loss"/);
    const { Field, File } = vscode.CompletionItemKind;
    assert.deepEqual((await completionsAfter(document, '"target": "', Field)).map(labelOf), ['air', 'lost']);
    const [file, ...others] = await completionsAfter(document, 'raw\\\\', File);
    assert.deepEqual([labelOf(file), others], ['plant.csv', []]);
    writeFile(beside(document, 'raw/plant.csv'), PLANT_CSV);
    await noErrors(document);
  });

  it('leaves data above the size limit to the check command', async () => {
    await configure('checkDataUpToMegabytes', 0);
    const document = await openProblem({ ...withTerm({ target: 'los' }), stray: 1 });
    await errorMatching(document, /stray/);
    await replace(document, '"stray"', '"version"');
    await noErrors(document);
    await command('check', document.uri);
    await errorMatching(document, /"los"/);
  });

  it('never runs a module on opening or editing, but does on a check', async () => {
    const objective = [...WITH_MODULE.objective, { ...PLANT_TERM, target: 'first', intercept: false }];
    const document = await openProblem({ objective }, { 'own.js': TELLTALE_MODULE });
    await errorMatching(document, /"first"/);
    await replace(document, '"first"', '"second"');
    await errorMatching(document, /"second"/);
    await replace(document, '"second"', '"loss"');
    await noErrors(document);
    assert.ok(!existsSync(beside(document, 'ran')));
    await command('check', document.uri);
    assert.ok(existsSync(beside(document, 'ran')));
  });

  it('completes keys and values, and explains them, from the schema, beside an error too', async () => {
    const document = await openProblem(
      '{ "objective": [{ "type": "quantile", "" }], "runs": [{ "method": "" }], "x": 1 }',
    );
    await eventually(async () => {
      const keys = (await completionsAfter(document, '"quantile", "')).map(labelOf);
      assert.ok(keys.includes('tau') && !keys.includes('delta'), String(keys));
    });
    assert.ok((await completionsAfter(document, '"method": "')).map(labelOf).includes('"incremental"'));
    const { start } = rangeOf(document, 'objective');
    const hovers = await executeCommand<vscode.Hover[]>('vscode.executeHoverProvider', document.uri, start);
    assert.match(
      hovers.flatMap(({ contents }) => contents.map((part) => (part as vscode.MarkdownString).value)).join(),
      /terms/,
    );
  });

  it('completes the columns that are not yet used', async () => {
    const files = { 'plant.csv': 'air;"wet ""bulb""";loss\n1;2;3\n4;5;6\n' };
    const document = await openProblem(withTerm({ features: ['air', ''] }), files);
    const { Field } = vscode.CompletionItemKind;
    assert.deepEqual((await completionsAfter(document, '"target": "', Field)).map(labelOf), [
      'air',
      'wet "bulb"',
      'loss',
    ]);
    const [feature, ...others] = await completionsAfter(document, '"air",\n        "', Field);
    assert.deepEqual([feature.insertText, others], ['"wet \\"bulb\\""', []]);
  });

  it('completes paths, a folder at a time', async () => {
    const document = await openProblem(withTerm({ data: 'raw/x' }), { 'raw/été.csv': '', 'raw/tool.js': '' });
    const { File, Folder } = vscode.CompletionItemKind;
    assert.deepEqual((await completionsAfter(document, '"data": "', File)).map(labelOf), ['plant.csv']);
    assert.deepEqual((await completionsAfter(document, '"data": "', Folder)).map(labelOf), ['raw/']);
    assert.deepEqual((await completionsAfter(document, 'raw/', File)).map(labelOf), ['été.csv']);
  });

  it('offers terms and runs as snippets where they can stand, and every snippet is valid', async () => {
    const document = await openProblem('{ "objective": [], "runs": [] }');
    const offered = async (after: string) => (await completionsAfter(document, after)).map(labelOf);
    assert.ok((await offered('"objective": [')).includes('huber'));
    assert.deepEqual(
      (await offered('"runs": [')).filter((label) => ['sweep', 'huber'].includes(label)),
      ['sweep'],
    );

    const filled = (body: string) =>
      body.replace(/\$\{\d\|([^,]*)[^|]*\|\}|\$\{\d:([^}]*)\}/g, '$1$2').replace(/\$\d/g, '1');
    const texts = [
      ...SNIPPETS.objective.map(({ body }) => `{ "objective": [${body}] }`),
      ...SNIPPETS.runs.map(({ body }) => `{ "objective": [{ "type": "l1" }], "runs": [${body}] }`),
      ...Object.values(templates).map(({ body }) => body.join('\n')),
    ];
    for (const text of texts) assert.doesNotThrow(() => parseProblem({ text: filled(text), folder: '.' }), text);
  });
});
