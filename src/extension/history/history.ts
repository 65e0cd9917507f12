import * as vscode from 'vscode';
import type { Result } from '../../core/result';
import { MEGABYTE, setting } from '../settings';
import { HistoryStore } from './store';

/** The store, held within the user's limits, and telling of its changes. */
export class History extends HistoryStore {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  override async save(id: string, file: string, result: Result, fault?: string): Promise<void> {
    await super.save(id, file, result, fault);
    const limits = {
      resultsPerProblem: setting('history.resultsPerProblem'),
      bytes: setting('history.megabytes') * MEGABYTE,
    };
    // The result is safe by now, and the next save prunes again.
    await this.prune(limits, id).catch(() => undefined);
    this.changed.fire();
  }

  override async delete(ids: string[]): Promise<void> {
    await super.delete(ids);
    if (ids.length > 0) this.changed.fire();
  }
}

export const whenOf = ({ created }: { created: string }, withDay = true): string =>
  new Date(created).toLocaleString(vscode.env.language, {
    ...(withDay && { month: 'short', day: 'numeric' }),
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    hourCycle: 'h23',
  });
