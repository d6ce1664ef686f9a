import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { BENCH_FOLDER } from './python.ts';
import { ROOT } from './shapes.ts';

export const LAUNCHER = join(ROOT, 'bin/assay.js');
export const WORK = join(BENCH_FOLDER, 'work');

export interface Run {
  seconds: number;
  /** Undefined off Linux. */
  peakBytes?: number;
  stdout: string;
}

export interface Settings {
  rows: number;
  runs: number;
  /** For the file of ten times the rows. */
  largeRuns: number;
}

/** One line of the results. */
export type Line = Record<string, string | number | undefined>;

export function clearWork(): void {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
}

/** Of a process and all below it. `VmHWM` is each one's own peak, and `VmRSS` its size now. */
function noteSizes(pid: number, field: 'VmHWM' | 'VmRSS', sizes: Map<number, number>): Map<number, number> {
  try {
    const kilobytes = new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    if (kilobytes) sizes.set(pid, Number(kilobytes) * 1024);
    for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [])
      noteSizes(Number(child), field, sizes);
  } catch {
    // The process has ended, or this is not Linux.
  }
  return sizes;
}

const total = (sizes: Map<number, number>): number | undefined =>
  sizes.size > 0 ? [...sizes.values()].reduce((sum, bytes) => sum + bytes) : undefined;

/** Times a whole process, from start to exit. Its memory is the greatest sum of the own peaks of processes alive together. */
export async function measure([command, ...args]: string[], env: NodeJS.ProcessEnv = {}, worstCode = 0): Promise<Run> {
  const startedAt = performance.now();
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] });
  let peakBytes: number | undefined;
  const sampler = setInterval(() => {
    const now = total(noteSizes(child.pid as number, 'VmHWM', new Map()));
    if (now && now > (peakBytes ?? 0)) peakBytes = now;
  }, 25);
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'exit')]).finally(() =>
    clearInterval(sampler),
  );
  const seconds = (performance.now() - startedAt) / 1000;
  if (code === null || code > worstCode) throw new Error(`${command} ${args.join(' ')} exited with ${code}.`);
  return { seconds, stdout, peakBytes };
}

/** Samples this process and its workers together, until the function that it gives is called for the greatest sum. */
export function watchMemory(): () => number {
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(peak, total(noteSizes(process.pid, 'VmRSS', new Map())) ?? 0);
  }, 25);
  return () => {
    clearInterval(sampler);
    return peak;
  };
}

export async function timed<Result>(work: () => Promise<Result>): Promise<{ seconds: number; result: Result }> {
  const startedAt = performance.now();
  const result = await work();
  return { seconds: (performance.now() - startedAt) / 1000, result };
}

export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
export const median = (values: number[]): number => percentile(values, 0.5);
export const rounded = (value: number): number => Number(value.toPrecision(value < 1 ? 2 : 3));
export const mebibytes = (bytes: number | undefined): number | undefined => bytes && Math.round(bytes / 2 ** 20);

export function checkAgreement(what: string, ours: unknown, theirs: unknown): void {
  if (JSON.stringify(ours) !== JSON.stringify(theirs))
    throw new Error(`The answers differ on ${what}: ${JSON.stringify(ours)} and ${JSON.stringify(theirs)}.`);
}
