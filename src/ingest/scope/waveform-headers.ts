import { CaptureError } from '../../errors.js';
import { formatCount } from '../../units.js';
import type { Sweep } from '../analog/float-samples.js';
import { checkAnalogCount } from '../analog/record.js';
import { isSampleRate } from '../analyzer.js';
import type { SeekableBytes } from '../bytes/source.js';

/** As far as the label; Rigol and Keysight write 140 or more. */
const WAVEFORM_HEADER_BYTES = 128;
const BUFFER_HEADER_BYTES = 12;
const MAX_BUFFERS = 4;
/** Beyond any record, and far from overflow. */
const MAX_SECONDS = 1e6;

/** One channel of a Keysight or Rigol `.bin`, as Keysight's user's guides describe it under "Binary Data Format". */
export interface Waveform extends Sweep {
  label: string;
  /** 0 unknown, 1 volts, 2 seconds, 3 constant, 4 amperes, 5 decibels, 6 hertz. */
  xUnit: number;
  yUnit: number;
  /** 1 floats, 2 and 3 the maxima and minima of peak detection, 6 a byte of logic channels. */
  bufferType: number;
  pointBytes: number;
  dataOffset: number;
  /** Whether the file ends among its samples, of which `count` are there. */
  isCut: boolean;
}

export const damagedAt = (offset: number, cause: string): CaptureError =>
  new CaptureError(
    `the oscilloscope's file can't be read at byte ${formatCount(offset)}: ${cause}. Save it again, or as CSV`,
  );

export function readWaveforms(file: SeekableBytes): Waveform[] {
  const read = (offset: number, length: number): Buffer => {
    if (offset + length > file.size) throw damagedAt(file.size, 'it is cut short, and a whole channel is lost');
    return file.read(offset, length);
  };
  const cookie = read(0, 4).toString('latin1');
  const isRigol = cookie.startsWith('RG');
  // Version 3 has sizes of 64 bits.
  let offset = cookie.endsWith('03') ? 16 : 12;
  const count = read(offset - 4, 4).readUInt32LE(0);
  if (count === 0) throw damagedAt(offset - 4, 'it holds no waveform');
  checkAnalogCount(count);
  return Array.from({ length: count }, () => {
    const start = offset;
    const header = read(start, WAVEFORM_HEADER_BYTES);
    const [headerBytes, buffers, points] = [0, 8, 12].map((at) => header.readUInt32LE(at));
    if (headerBytes < WAVEFORM_HEADER_BYTES) throw damagedAt(start, `a waveform's header has ${headerBytes} bytes`);
    if (buffers < 1 || buffers > MAX_BUFFERS) throw damagedAt(start + 8, `a waveform has ${buffers} buffers`);
    const [step, origin] = [32, 40].map((at) => header.readDoubleLE(at));
    if (!isSampleRate(1 / step)) throw damagedAt(start + 32, `${step} s is no time between samples`);
    if (!(Math.abs(origin) <= MAX_SECONDS)) throw damagedAt(start + 40, `${origin} s is no time for the first sample`);
    offset += headerBytes;
    const [first] = Array.from({ length: buffers }, () => {
      const buffer = read(offset, BUFFER_HEADER_BYTES);
      const [ownBytes, dataBytes] = [0, 8].map((at) => buffer.readUInt32LE(at));
      const pointBytes = buffer.readUInt16LE(6);
      if (ownBytes < BUFFER_HEADER_BYTES || pointBytes === 0 || dataBytes !== points * pointBytes) {
        throw damagedAt(
          offset,
          `a buffer of ${formatCount(dataBytes, 'byte')} can't hold ${formatCount(points, 'point')}`,
        );
      }
      const dataOffset = offset + ownBytes;
      offset = dataOffset + dataBytes;
      return { bufferType: buffer.readUInt16LE(4), pointBytes, dataOffset };
    });
    const present = Math.min(points, Math.floor((file.size - first.dataOffset) / first.pointBytes));
    if (present < 1) throw damagedAt(Math.min(first.dataOffset, file.size), 'a waveform has no samples');
    // Rigol works in 32-bit floats, and gives how long before the trigger the record starts.
    const nanoseconds = (seconds: number): number => Number((seconds * 1e9).toPrecision(isRigol ? 7 : 14));
    return {
      ...first,
      label: header.toString('latin1', 112, 128).split('\0')[0].trim(),
      xUnit: header.readUInt32LE(48),
      yUnit: header.readUInt32LE(52),
      startNs: nanoseconds(isRigol ? -origin : origin),
      periodNs: nanoseconds(step),
      count: present,
      isCut: present < points,
    };
  });
}
