import { OptionError } from '../errors.js';
import type { Job } from './job.js';

export async function view({ input, title, options, terminal }: Job): Promise<void> {
  if (!terminal.isScreen('stdout')) {
    throw new OptionError('view needs a terminal; for a pipe or a file, use "flashtrace decode"');
  }
  const { runViewer } = await import('../tui/run.js');
  await runViewer(input, title, options);
}
