import type { MessagePort } from 'node:worker_threads';
import { Arena } from '../kernels/arena';
import { localLane } from './lane';
import { captureOutput } from './output';
import { reviveProblem } from './portable';
import { messageOf } from './spawn';
import { StopFlag } from './stop';
import type { FromLane, LaneData, ToLane } from './thread-protocol';

/** The far end of a ThreadLane. */
export async function serveRuns(port: MessagePort, data: LaneData): Promise<void> {
  const send = (message: FromLane): void => port.postMessage(message);
  // What a module prints as it loads was shown when the problem was read.
  captureOutput(() => undefined);
  const arena = new Arena(data.memory);
  const lane = localLane(await reviveProblem(data.problem, arena), arena, new StopFlag(data.stop), data.board);
  captureOutput((text) => send({ kind: 'log', text }));
  port.on('message', ({ id, job }: ToLane) => {
    lane
      .run(job, (progress) => send({ kind: 'progress', id, progress }))
      .then(
        (result) => send({ kind: 'done', id, result }),
        (error: unknown) => send({ kind: 'error', id, message: messageOf(error) }),
      );
  });
  send({ kind: 'ready' });
}
