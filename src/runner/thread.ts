// The script of every worker thread. Each role loads only the code that it needs.
import { parentPort, workerData } from 'node:worker_threads';
import { Arena } from '../kernels/arena';
import { loadKernels } from '../kernels/load';
import { activity } from '../modules/activity';
import { helpTeam } from './team';
import type { ThreadData } from './thread-protocol';

async function serve(data: ThreadData): Promise<void> {
  if (data.role === 'helper') {
    const arena = new Arena(data.memory);
    loadKernels(arena);
    return helpTeam(data.board, arena);
  }
  activity.cell = data.activity;
  if (data.role === 'lead') (await import('./serve-requests')).serveRequests(parentPort!, data);
  else await (await import('./serve-runs')).serveRuns(parentPort!, data);
}

void serve(workerData as ThreadData);
