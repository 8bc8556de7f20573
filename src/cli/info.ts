import { infoText } from '../export/info/text.js';
import { analyzeWhole, type Job } from './job.js';

export async function info(job: Job, { format }: { format: 'text' | 'json' }): Promise<void> {
  const { terminal, title } = job;
  const report = (await analyzeWhole(job)).info();
  if (format === 'json') return terminal.printJson(report);
  await terminal.printLines(infoText(report, title, terminal.paint('stdout')));
  terminal.notices(report.notices);
}
