// The entry point of the suite that runs inside the extension host.
import { renameSync, writeFileSync } from 'node:fs';
import Mocha from 'mocha';
import * as vscode from 'vscode';
import { ORDER_VARIABLE, type Order, type Report } from '../rig/report';
import { PATIENCE } from '../rig/wait';

export async function run(): Promise<void> {
  const { word, reportFile }: Order = JSON.parse(process.env[ORDER_VARIABLE]!);
  const report: Report = { verdicts: [], complete: false };
  const write = () => {
    writeFileSync(`${reportFile}.new`, JSON.stringify(report));
    renameSync(`${reportFile}.new`, reportFile);
  };
  const nameOf = (test: Mocha.Runnable) => `host: ${test.fullTitle()}`;

  const mocha = new Mocha({ timeout: 2 * PATIENCE, reporter: Mocha.reporters.Base });
  mocha.suite.emit('pre-require', globalThis, '', mocha);
  await import('./editing.test');
  await import('./solving.test');
  await import('./history.test');
  await import('./starting.test');
  for (const suite of mocha.suite.suites) {
    suite.tests = suite.tests.filter((test) => nameOf(test).includes(word));
  }

  await vscode.extensions.getExtension('subgrad.subgrad')!.activate();
  await new Promise((done) => {
    const record = (test: Mocha.Runnable, error?: Error) => {
      report.verdicts.push({
        name: nameOf(test),
        milliseconds: test.duration,
        skipped: test.isPending() ? 'What it needs is absent.' : undefined,
        error: error && (error.stack ?? String(error)),
      });
      write();
    };
    mocha.run(done).on('pass', record).on('fail', record).on('pending', record);
  });
  report.complete = true;
  write();
}
