// The entry of a worker process. It has no signal handlers: blocked in a task, it could not run them.
import { Worker } from 'node:worker_threads';
import { settle } from '../../api/errors.ts';
import type { Progress } from '../../api/jobs.ts';
import { adoptAccess } from '../sources/access.ts';
import type { TaskMessage, WorkerMessage } from './protocol.ts';
import { tasks } from './tasks.ts';

const PROGRESS_INTERVAL_MS = 80;

interface ParentPort {
  on(event: 'message', listener: (event: { data: TaskMessage }) => void): void;
  postMessage(message: WorkerMessage): void;
}

/** Present in Electron's utility process; a forked one has `process.send` instead. */
const { parentPort } = process as { parentPort?: ParentPort };
const parent = process.ppid;

function send(message: WorkerMessage): void {
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message, () => {});
}

/** A query can run for ever with no report of progress, so another thread looks for the parent. */
const WATCHDOG = `setInterval(() => process.ppid === ${parent} || process.kill(process.pid, 'SIGKILL'), 1000)`;
let watchdog: Worker | undefined;

async function run({ task, input, access }: TaskMessage): Promise<void> {
  if (access) adoptAccess(access);
  if (task === 'runQuery' || task === 'compareVersions') watchdog ??= new Worker(WATCHDOG, { eval: true });
  watchdog?.unref();
  let reportedAt = 0;
  const report = (progress: Progress): void => {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    // Nobody is left to cancel this work, or to want it.
    if (process.ppid !== parent) process.exit(1);
    reportedAt = performance.now();
    send({ progress });
  };
  const outcome = await settle<unknown>(() => tasks[task](input as never, report));
  send({ outcome, memoryBytes: process.memoryUsage.rss() });
}

if (parentPort) parentPort.on('message', ({ data }) => run(data));
else process.on('message', run);
