import { lstat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createLog } from '../export/log/create-log.js';
import type { LogFormat } from '../export/log/log.js';
import { refuseInputs, writeWhole } from '../export/output-file.js';
import type { FilteredList } from './store/filtered-list.js';
import type { TransactionStore } from './store/transactions.js';

const BATCH_SIZE = 256;
const SLICE_MS = 8;

interface ExportJob {
  store: TransactionStore;
  filtered: FilteredList;
  path: string;
  format: LogFormat;
  replace: boolean;
  /** Files that are never replaced. */
  inputs: readonly string[];
  onProgress(share: number): void;
}

async function* logText({ store, filtered, format, onProgress }: ExportJob, count: number): AsyncIterable<string> {
  const log = await createLog(format);
  const get = store.sequentialReader(format === 'perfetto');
  for (let from = 0; from < count; from += BATCH_SIZE) {
    const length = Math.min(BATCH_SIZE, count - from);
    yield log.write(Array.from({ length }, (_, offset) => get(filtered.at(from + offset))));
    onProgress(from / count);
    await nextTurn();
  }
  yield log.end();
}

/** Writes what the filter lets through, and returns how many; null if a file is in the way and may not be replaced. */
export async function exportFiltered(job: ExportJob): Promise<number | null> {
  const path = job.path.replace(/^~(?=\/)/, homedir);
  await refuseInputs(path, job.inputs);
  if (!job.replace && (await lstat(path).catch(() => null))) return null;
  while (job.filtered.progress < 1) {
    job.filtered.advance(SLICE_MS);
    await nextTurn();
  }
  const count = job.filtered.size;
  await writeWhole(path, logText(job, count), job.inputs);
  return count;
}
