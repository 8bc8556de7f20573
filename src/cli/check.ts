import { OptionError } from '../errors.js';
import type { CheckContext } from '../export/check/finding-groups.js';
import { refuseInputs, writeWhole } from '../export/output-file.js';
import type { Plot } from '../export/plot/plot.js';
import { printable } from '../units.js';
import { type Job, startAnalysis } from './job.js';

interface CheckFlags {
  format: 'text' | 'json' | 'junit';
  failOn: CheckContext['failOn'];
  plot?: string;
}

/** Finds a mistake in the name before the capture is read, which may take long or be impossible to repeat. */
async function startPlot(path: string, { inputPaths }: Job): Promise<Plot> {
  if (path === '-') throw new OptionError('--plot needs the name of a file; standard output has the report');
  await refuseInputs(path, inputPaths);
  // The ending also keeps `--plot capture.sr` from replacing a capture.
  if (!/\.svg$/i.test(path)) throw new OptionError(`--plot writes SVG, so ${printable(path)} must end in .svg`);
  const { Plot } = await import('../export/plot/plot.js');
  return new Plot();
}

/** Resolves to true if the capture fails. */
export async function check(job: Job, { format, failOn, plot: plotPath }: CheckFlags): Promise<boolean> {
  const { terminal, title, options } = job;
  const plot = plotPath === undefined ? null : await startPlot(plotPath, job);
  const analysis = await startAnalysis(job, plot?.hooks);
  for await (const batch of analysis.batches) if (plot) for (const transaction of batch) plot.add(transaction);
  const report = analysis.check();
  const failed = report.totals.error > 0 || (failOn === 'warning' && report.totals.warning > 0);
  const context = { title, options, failOn, failed, info: analysis.info(), tally: analysis.tally() };
  if (format === 'json') {
    await terminal.printJson(report);
  } else if (format === 'junit') {
    const { checkJunit } = await import('../export/check/junit.js');
    await terminal.printLines(checkJunit(report, context));
  } else {
    const { checkText } = await import('../export/check/text.js');
    await terminal.printLines(checkText(report, context, terminal.paint('stdout')));
  }
  if (plot && plotPath) await writeWhole(plotPath, [plot.svg(title, analysis)], job.inputPaths);
  return failed;
}
