import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { ENDLESS, PLANT, PLANT_TERM, TELLTALE_MODULE, WITH_MODULE } from '../fixtures';
import { eventually, until } from '../rig/wait';
import { answer, assertNear, beside, command, errorMatching, errorMessages, lastSent, lensesOf } from './helpers';
import { lensMatching, openProblem, rangeOf, replace, resultAt, solve, spyOnPanels, stub } from './helpers';

const stepped = (cycles: number) => ({
  ...PLANT,
  stop: { cycles },
  runs: [{ method: 'incremental', order: 'shuffled', step: { rule: 'diminishing', scale: 0.1 } }],
});

/** Starts ENDLESS, and waits until it has something to lose. */
async function startEndless(panels: ReturnType<typeof spyOnPanels>) {
  const document = await openProblem(ENDLESS);
  const { length } = panels;
  const ending = command('run', document.uri);
  const spy = await until('a panel', () => panels[length]);
  await until('progress', () =>
    spy.sent.some((sent) => sent.kind === 'event' && sent.event.kind === 'progress' && sent.event.x),
  );
  return { document, ending, spy };
}

describe('solving', () => {
  it('runs from the lens, with the panel beside the problem, and shows the outcome', async () => {
    const panels = spyOnPanels();
    const document = await openProblem(PLANT);
    const { runs } = resultAt(await (await lensMatching(document, /Run solver/)).click());
    assert.deepEqual(
      runs.map(({ method }) => method),
      ['classic', 'incremental', 'auto'],
    );
    assert.equal(runs[2].status, 'optimal');
    assertNear(runs[2].objective, 30);

    assert.equal((await lastSent(panels[0], 'result')).result.runs.length, 3);
    assert.deepEqual([panels[0].panel.visible, panels[0].panel.viewColumn], [true, 2]);
    assert.ok(vscode.window.visibleTextEditors.some((editor) => editor.document === document));
    assert.match(panels[0].panel.webview.html, /default-src 'none'/);
    assert.doesNotMatch(panels[0].panel.webview.html, /unsafe-/);
    await lensMatching(document, /^auto: 30.*proven optimal/);
  });

  it('compares classic and incremental, and runs just those again from the panel', async () => {
    const panels = spyOnPanels();
    const document = await openProblem(PLANT);
    const methodsOf = (file: unknown) => resultAt(file as vscode.Uri).runs.map(({ method }) => method);
    assert.deepEqual(methodsOf(await (await lensMatching(document, /Compare classic/)).click()), [
      'classic',
      'incremental',
    ]);
    assert.deepEqual(methodsOf(await panels[0].say({ kind: 'runAgain' })), ['classic', 'incremental']);
    assert.equal(panels.length, 1);
  });

  it('has a lens on each run, whose outcome goes when that run is edited', async () => {
    const document = await openProblem(`{ "objective": [${JSON.stringify(PLANT_TERM)}], "runs": [
      { "method": "auto" },
      { "method": "classic", "stop": { "cycles": 7 } }
    ] }`);
    const { line } = rangeOf(document, '"classic"').start;
    const onLine = async () => (await lensesOf(document)).filter((lens) => lens.line === line);
    const { runs } = resultAt(await (await onLine())[0].click());
    assert.deepEqual(
      runs.map(({ method, cycles }) => [method, cycles]),
      [['classic', 7]],
    );
    assert.match((await onLine())[1].title, /^classic: .*7 cycles/);
    await replace(document, '7', '8');
    assert.equal((await onLine()).length, 1);
  });

  it('runs unsaved edits', async () => {
    const document = await openProblem({ ...PLANT, runs: [{ method: 'auto' }] });
    await replace(document, '"intercept"', '"weight": 3, "intercept"');
    assertNear((await solve('run', document.uri)).runs[0].objective, 90);
    assert.doesNotMatch(readFileSync(document.fileName, 'utf8'), /weight/);
  });

  it('runs two problems at once, and stops one, which keeps what it has', async () => {
    const panels = spyOnPanels();
    const first = await startEndless(panels);
    const second = await startEndless(panels);
    await (await lensMatching(first.document, /Stop/)).click();
    const [run] = resultAt(await first.ending).runs;
    assert.equal(run.status, 'cancelled');
    assert.ok(run.trace.cycle.length > 0 && run.x.length === 10);
    await lensMatching(first.document, /Run solver/);

    await lensMatching(second.document, /Stop/);
    await second.spy.say({ kind: 'stop' });
    assert.equal(resultAt(await second.ending).runs[0].status, 'cancelled');
  });

  it('gives a panel that loads in mid-run the trace from its beginning', async () => {
    const { spy } = await startEndless(spyOnPanels());
    await spy.say({ kind: 'ready' });
    const { events } = await lastSent(spy, 'live');
    assert.deepEqual(
      events.map(({ kind }) => kind),
      ['started', 'progress'],
    );
    assert.equal(events[1].kind === 'progress' && events[1].trace.cycle[0], 0);
  });

  it('stops the earlier solve of a problem that is run again, and keeps both', async () => {
    const { document, ending, spy } = await startEndless(spyOnPanels());
    await replace(document, '1000000000000', '3');
    assert.equal((await solve('run', document.uri)).runs[0].cycles, 3);
    assert.equal(resultAt(await ending).runs[0].status, 'cancelled');
    await eventually(async () => assert.equal((await lastSent(spy, 'result')).result.runs[0].status, 'cycleLimit'));
  });

  it('says why it cannot run, in a message, the panel and the file', async () => {
    const [panels, messages] = [spyOnPanels(), errorMessages()];
    const document = await openProblem({ ...PLANT, start: [1, 2, 3] });
    assert.equal(await command('run', document.uri), undefined);
    const { message } = await errorMatching(document, /3/);
    assert.ok(messages[0].includes(message), messages[0]);
    assert.ok((await lastSent(panels[0], 'message')).text.includes(message));
  });

  it('continues a run as if it had never stopped', async () => {
    const panels = spyOnPanels();
    await command('run', (await openProblem(stepped(20))).uri);
    const [continued] = resultAt((await panels[0].say({ kind: 'continue' })) as vscode.Uri).runs;
    assert.ok(continued.cycles > 20);
    const [unbroken] = (await solve('run', (await openProblem(stepped(continued.cycles))).uri)).runs;
    assert.deepEqual(continued.last, unbroken.last);
  });

  it('starts from the solution of an earlier run', async () => {
    const document = await openProblem(PLANT);
    const earlier = await command('run', document.uri);
    const offered = answer('auto');
    const { runs } = await solve('startFromSolution', earlier);
    assert.equal(offered[0][0].label, 'auto');
    assertNear(runs[0].trace.objective[0], 30);
  });

  it('runs a module, and shows what it prints in the output channel', async () => {
    const document = await openProblem(WITH_MODULE, { 'own.js': TELLTALE_MODULE });
    assert.deepEqual((await solve('run', document.uri)).runs[0].x, [3]);
    await command('showOutput');
    const outputs = () => vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === 'output');
    await until('the output', () => outputs().some((output) => output.getText().includes('the module says hello')));
  });

  it('exports in every format, beside the problem, and reports a place that cannot be written', async () => {
    const [panels, messages] = [spyOnPanels(), errorMessages()];
    const document = await openProblem(PLANT);
    await command('run', document.uri);
    let file = '';
    stub('showSaveDialog', async ({ defaultUri }) => ((file = defaultUri.fsPath), defaultUri));
    const expected = {
      traces: /incremental,/,
      solution: /intercept/,
      latex: /tabular/,
      markdown: /\| auto/,
      html: /<html/,
    };
    for (const [format, pattern] of Object.entries(expected)) {
      await panels[0].say({ kind: 'export', format: format as keyof typeof expected });
      assert.ok(file.startsWith(beside(document, 'problem')), file);
      assert.match(readFileSync(file, 'utf8'), pattern);
    }
    await panels[0].say({ kind: 'export', format: 'png', png: 'iVBORw==' });
    assert.deepEqual([...readFileSync(file)], [0x89, 0x50, 0x4e, 0x47]);

    stub('showSaveDialog', async () => vscode.Uri.file(beside(document, 'plant.csv/inside.md')));
    await panels[0].say({ kind: 'export', format: 'markdown' });
    assert.match(messages.join(), /Cannot write .*inside\.md/);
  });
});
