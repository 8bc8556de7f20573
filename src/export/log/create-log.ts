import type { Log, LogFormat, LogOptions } from './log.js';

/** `perfetto` shows phases and busy periods where the transactions have their `inside`. */
export async function createLog(format: LogFormat, options: LogOptions = {}): Promise<Log> {
  switch (format) {
    case 'text':
      return (await import('./text.js')).textLog(options);
    case 'jsonl':
      return (await import('./jsonl.js')).jsonlLog();
    case 'csv':
      return (await import('./csv.js')).csvLog();
    case 'perfetto':
      return (await import('./perfetto.js')).perfettoLog();
  }
}
