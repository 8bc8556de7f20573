import { createLog } from '../../src/export/log/create-log.js';
import { finding } from '../../src/findings.js';
import type { Decoded } from '../../src/transaction.js';

const NO_MEANING = { summary: '', details: {} };
const BUSY = { summary: 'BUSY WEL', details: { BUSY: 1, WEL: 1 } };

export const bytes = (hex: string) => new Uint8Array(Buffer.from(hex, 'hex'));

/** A quad read of four bytes at 001000h, one microsecond after the frame before it. */
export function read(index = 0, fields: Partial<Decoded> = {}): Decoded {
  return {
    index,
    startNs: 1000 * index + 100,
    endNs: 1000 * index + 900,
    clocks: 28,
    opcode: 0xeb,
    name: 'Fast Read Quad I/O',
    kind: 'read',
    lanes: '1-4-4',
    continuous: false,
    address: 0x1000,
    mode: 0xa0,
    dummyClocks: 4,
    direction: 'read',
    data: bytes('e9040022'),
    range: { start: 0x1000, end: 0x1004 },
    ignored: false,
    doubtful: false,
    meaning: NO_MEANING,
    findings: [],
    view: null,
    ...fields,
  };
}

export function poll(index = 0, fields: Partial<Decoded> = {}): Decoded {
  const absent = { address: null, mode: null, range: null, dummyClocks: 0 };
  const status = { opcode: 0x05, name: 'Read Status', lanes: '1-1-1', clocks: 16, data: bytes('03'), meaning: BUSY };
  return read(index, { kind: 'poll', ...absent, ...status, ...fields });
}

export const shortGap = (atNs = 70, measured = 30) => ({
  ...finding('timing/tSHSL', 'error', atNs, `/CS was high for ${measured} ns`),
  parameter: 'tSHSL2',
  measured,
  limit: 50,
  unit: 'ns' as const,
});

export async function logOf(format, batches: Decoded[][], options = {}) {
  const log = await createLog(format, options);
  return batches.map((batch) => log.write(batch)).join('') + log.end();
}
