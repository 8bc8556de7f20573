import { extname } from 'node:path';
import { CaptureError } from '../errors.js';

/** Enough of a file's start to tell every format here. */
export const SIGNATURE_BYTES = 16;

export type FileKind = 'gzip' | 'zip' | 'fst' | 'saleae-channel' | 'saleae-analog' | 'oscilloscope' | 'text';

const unpack = (tool: string): string => `Unpack it on the way in: ${tool} -dc FILE | flashtrace decode -`;
const SAVE_AS_CSV = 'Save the record as CSV';
export const SPICE_ADVICE = 'In ngspice use wrdata; in LTspice, File > Export data as text';
const UNPACK_FIRST = 'Unpack it, and pass the capture inside';

/** Files that people may bring and that flashtrace can't read, by their first bytes in hex. */
const FOREIGN: readonly (readonly [start: RegExp, what: string, advice: string])[] = [
  [/^4748444c776176650a/, 'a GHW waveform', 'Run the simulation again with --fst=FILE in place of --wave=FILE'],
  [/^fd377a585a00/, 'compressed with xz', unpack('xz')],
  [/^28b52ffd/, 'compressed with zstd', unpack('zstd')],
  [/^425a683[1-9](314159265359|177245385090)/, 'compressed with bzip2', unpack('bzip2')],
  [/^04224d18/, 'compressed with LZ4', unpack('lz4')],
  [/^377abcaf271c/, 'a 7-Zip archive', UNPACK_FIRST],
  [/^526172211a07/, 'a RAR archive', UNPACK_FIRST],
];

/** Closed formats with no published signature, by their extension. */
const CLOSED: Record<string, readonly [what: string, advice: string]> = {
  '.fsdb': ['a Verdi FSDB waveform', 'Convert it with fsdb2vcd'],
  '.vpd': ['a VCS VPD waveform', 'Convert it with vpd2vcd'],
  '.wlf': ['a ModelSim or Questa WLF waveform', 'Convert it with wlf2vcd'],
  '.wdb': ['a Vivado simulator waveform', 'Run the simulation again with open_vcd and log_vcd'],
  '.logicdata': ['a Saleae Logic 1 session', 'Open it in Logic 1, and export the channels as CSV'],
  '.wfm': ["an oscilloscope's own waveform file", SAVE_AS_CSV],
  '.isf': ['a Tektronix waveform file', SAVE_AS_CSV],
  '.trc': ['a LeCroy trace', SAVE_AS_CSV],
  '.psdata': ['a PicoScope data file', SAVE_AS_CSV],
  '.raw': ["a circuit simulator's raw file", SPICE_ADVICE],
};

/** For a file that no reader would open: a better refusal, if its name says what it is. */
export function refuseByName(path: string): CaptureError | null {
  const closed = CLOSED[extname(path).toLowerCase()];
  return closed
    ? new CaptureError(`by its name this is ${closed[0]}, which flashtrace doesn't read. ${closed[1]}`)
    : null;
}

/** Says which reader a file is for, and refuses one that is known to be for none. */
export function identify(head: Buffer): FileKind {
  const start = head.toString('hex', 0, SIGNATURE_BYTES);
  if (start.startsWith('1f8b')) return 'gzip';
  if (/^504b(0304|0506)/.test(start)) return 'zip';
  if (/^(?:000000000000000149|fe000000)/.test(start)) return 'fst';
  if (head.toString('latin1', 0, 8) === '<SALEAE>')
    return start.slice(24) === '01000000' ? 'saleae-analog' : 'saleae-channel';
  // A text may start with these letters too, but has no zero byte.
  if (/^(?:4147|5247)3\d3\d(?:..)*00/.test(start)) return 'oscilloscope';
  const foreign = FOREIGN.find(([pattern]) => pattern.test(start));
  if (foreign) throw new CaptureError(`this file is ${foreign[1]}, which flashtrace doesn't read. ${foreign[2]}`);
  return 'text';
}
