import { CommanderError } from 'commander';
import { toFailure } from '../api/errors.ts';
import type { Installation } from './installation.ts';
import { createProgram } from './program.ts';
import { faultLines } from './sql-faults.ts';
import { warn } from './terminal.ts';

const BAD_INPUT = 2;

export async function main(args: string[], installation: Installation): Promise<void> {
  // A reader such as `head` may stop listening, which is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') warn(`Cannot write the output: ${error.message}.`);
    process.exit(error.code === 'EPIPE' ? undefined : BAD_INPUT);
  });
  try {
    await createProgram(installation).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
      return;
    }
    const { code, message, faults = [] } = toFailure(error);
    if (code === 'cancelled') return;
    warn(code === 'internal' ? `Something went wrong in Assay: ${message}` : message);
    // The message is the first of these lines, or else says all that there is to say.
    if (faults.length > 1 || faults.some(({ detail }) => !message.includes(detail)))
      faultLines(faults).slice(1).forEach(warn);
    process.exitCode = BAD_INPUT;
  }
}
