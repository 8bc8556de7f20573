import type { MemoryImage, When } from '../../model/memory/image.js';
import { type AddressRange, imageChunks } from './files.js';

const MOST_RUNS = 50;
const KEPT_BYTES = 16;

/** Neighbouring bytes that all differ, with the first few of each side. */
interface DifferingRun extends AddressRange {
  chip: number[];
  file: number[];
}

export interface Comparison {
  /** The known bytes that the file covers. */
  comparedBytes: number;
  differentBytes: number;
  runCount: number;
  /** The first runs of differing bytes, by address. */
  runs: DifferingRun[];
}

/** Compares the bytes that the capture shows with a file whose first byte belongs at `offset`. */
export function compareImage(memory: MemoryImage, when: When, file: Uint8Array, offset: number): Comparison {
  const result: Comparison = { comparedBytes: 0, differentBytes: 0, runCount: 0, runs: [] };
  const covered = memory
    .ranges(when)
    .map(({ start, end }) => ({ start: Math.max(start, offset), end: Math.min(end, offset + file.length) }));
  let run: DifferingRun | null = null;
  for (const [start, bytes] of imageChunks(memory, when, covered)) {
    result.comparedBytes += bytes.length;
    for (let i = 0; i < bytes.length; i++) {
      const address = start + i;
      if (bytes[i] === file[address - offset]) continue;
      result.differentBytes++;
      if (run === null || run.end !== address) {
        run = { start: address, end: address, chip: [], file: [] };
        if (result.runCount++ < MOST_RUNS) result.runs.push(run);
      }
      if (++run.end - run.start > KEPT_BYTES) continue;
      run.chip.push(bytes[i]);
      run.file.push(file[address - offset]);
    }
  }
  return result;
}
