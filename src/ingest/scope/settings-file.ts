import { readFile, stat } from 'node:fs/promises';
import { MiB } from '../../units.js';
import { isSampleRate } from '../analyzer.js';
import type { ReadOptions } from '../capture.js';

const SAMPLES_FILE = /\.wfm(\.csv)(?:\.gz)?$/i;
const MAX_SETTINGS_BYTES = MiB;

/** Rohde & Schwarz writes samples to X.Wfm.csv, by default with no times, and the time between them to X.csv. */
export const settingsFileOf = (path: string): string | null =>
  SAMPLES_FILE.test(path) ? path.replace(SAMPLES_FILE, '$1') : null;

/** Adds the sample rate from a record's file of settings. Without one, the reader asks for the rate if it needs it. */
export async function withSavedRate(path: string, options: ReadOptions): Promise<ReadOptions> {
  const settings = options.sampleRateHz ? null : settingsFileOf(path);
  if (settings === null) return options;
  const stats = await stat(settings).catch(() => null);
  if (!stats?.isFile() || stats.size > MAX_SETTINGS_BYTES) return options;
  const text = await readFile(settings, 'utf8').catch(() => '');
  const step = /^\W?SignalResolution:([^:\s]+)/m.exec(text) ?? /^\W?Resolution:([^:\s]+)/m.exec(text);
  const sampleRateHz = 1 / Number(step?.[1]);
  return isSampleRate(sampleRateHz) ? { ...options, sampleRateHz } : options;
}
