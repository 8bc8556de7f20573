import type { CheckContext } from '../export/check/finding-groups.js';
import { analyzeWhole, type Job } from './job.js';

interface CheckFlags {
  format: 'text' | 'json' | 'junit';
  failOn: CheckContext['failOn'];
}

/** Resolves to true if the capture fails. */
export async function check(job: Job, { format, failOn }: CheckFlags): Promise<boolean> {
  const { terminal, title, options } = job;
  const analysis = await analyzeWhole(job);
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
  return failed;
}
