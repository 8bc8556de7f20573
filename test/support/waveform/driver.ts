import { Bus, type BusOptions } from './bus.js';
import type { FrameOptions } from './frame.js';
import { type Bytes, chip, clocks, hex, host, type Lanes, toBytes } from './phases.js';

/** A command's layout. Each named command fills it in, and its last argument overrides any of it. */
export interface CommandOptions extends FrameOptions {
  address?: number;
  addressBytes?: 3 | 4;
  /** M7-M0. Bits 5:4 = 10b keep the chip in continuous read (8.2.11). */
  mode?: number;
  /** After the mode bits. */
  dummyClocks?: number;
  write?: Bytes;
  read?: Bytes;
  addressLanes?: Lanes;
  dataLanes?: Lanes;
  /** Everything after the opcode goes on both clock edges. */
  doubleRate?: boolean;
  /** Leaves the opcode off the wire. */
  continuous?: boolean;
  /** Everything on four lanes. Unless given, it follows enterQpi, exitQpi and reset. */
  qpi?: boolean;
  /** Clocks past the last byte. */
  extraClocks?: number;
}

type Options = CommandOptions;
type Register = 1 | 2 | 3;

const ERASES = { 4: 0x20, 32: 0x52, 64: 0xd8 };
const STATUS_READS = { 1: 0x05, 2: 0x35, 3: 0x15 };
const STATUS_WRITES = { 1: 0x01, 2: 0x31, 3: 0x11 };
const DUAL_IO = { addressLanes: 2, dataLanes: 2, mode: 0xff } as const;
const QUAD_IO = { addressLanes: 4, dataLanes: 4, mode: 0xff } as const;

function bigEndian(value: number, length: number) {
  return Array.from({ length }, (_, n) => (value >>> (8 * (length - 1 - n))) & 0xff);
}

/** The W25Q128FV's instructions (8.1.2 to 8.1.4). The caller says what the chip answers. */
export class Driver extends Bus {
  private qpi: boolean;
  /** Set by C0h; 2 after a reset (8.2.34). */
  private qpiDummyClocks = 2;

  constructor({ qpi = false, ...options }: BusOptions & { qpi?: boolean } = {}) {
    super(options);
    this.qpi = qpi;
  }

  command(opcode: number, options: Options = {}) {
    const { address, addressBytes = 3, mode, dummyClocks = 0, write = [], read = [], extraClocks = 0 } = options;
    const { qpi = this.qpi, continuous = false, doubleRate = false } = options;
    const [opcodeLanes, addressLanes, dataLanes]: Lanes[] = qpi
      ? [4, 4, 4]
      : [1, options.addressLanes ?? 1, options.dataLanes ?? 1];
    const phases = [
      host(continuous ? [] : opcode, opcodeLanes),
      host(address === undefined ? [] : bigEndian(address, addressBytes), addressLanes, { doubleRate }),
      host(mode ?? [], addressLanes, { doubleRate }),
      clocks(dummyClocks),
      host(write, dataLanes, { doubleRate }),
      chip(read, dataLanes, { doubleRate }),
      clocks(extraClocks),
    ].filter((phase) => phase.clocks > 0);
    const rate = doubleRate ? 'D' : '';
    return this.frame(phases, options, {
      opcode,
      lanes: `${opcodeLanes}-${addressLanes}${rate}-${dataLanes}${rate}`,
      continuous,
      address: address ?? null,
      mode: mode ?? null,
      dummy_clocks: dummyClocks,
      data: hex(write) + hex(read),
    });
  }

  writeEnable = (options?: Options) => this.command(0x06, options);
  volatileWriteEnable = (options?: Options) => this.command(0x50, options);
  writeDisable = (options?: Options) => this.command(0x04, options);
  suspend = (options?: Options) => this.command(0x75, options);
  resume = (options?: Options) => this.command(0x7a, options);
  powerDown = (options?: Options) => this.command(0xb9, options);
  releasePowerDown = (options?: Options) => this.command(0xab, options);
  chipErase = (options?: Options) => this.command(0xc7, options);
  globalLock = (options?: Options) => this.command(0x7e, options);
  globalUnlock = (options?: Options) => this.command(0x98, options);
  enableReset = (options?: Options) => this.command(0x66, options);

  readStatus = (read: Bytes, { register = 1, ...options }: Options & { register?: Register } = {}) =>
    this.command(STATUS_READS[register], { read, ...options });
  writeStatus = (write: Bytes, { register = 1, ...options }: Options & { register?: Register } = {}) =>
    this.command(STATUS_WRITES[register], { write, ...options });

  /** Polls that read BUSY and WEL, then one that reads `ready`; each follows a gap of `everyNs`. */
  pollUntilReady(busyPolls = 1, everyNs = 1000, ready = 0x00) {
    this.repeat(busyPolls, () => this.readStatus(ready | 0x03, { gapNs: everyNs }));
    return this.readStatus(ready, { gapNs: everyNs });
  }

  jedecId = (read?: Bytes, options?: Options) =>
    this.command(0x9f, { read: read ?? (this.isQpi(options) ? 'ef6018' : 'ef4018'), ...options });
  /** ABh with its three dummy bytes. */
  deviceId = (read: Bytes = 0x17, options?: Options) =>
    this.command(0xab, { dummyClocks: this.isQpi(options) ? 6 : 24, read, ...options });
  manufacturerId = (read: Bytes = 'ef17', options?: Options) => this.command(0x90, { address: 0, read, ...options });
  uniqueId = (read: Bytes, options?: Options) => this.command(0x4b, { dummyClocks: 32, read, ...options });

  read = this.reader(0x03, {});
  fastRead = this.reader(0x0b, { dummyClocks: 8 }, 0);
  dualOutputRead = this.reader(0x3b, { dummyClocks: 8, dataLanes: 2 });
  quadOutputRead = this.reader(0x6b, { dummyClocks: 8, dataLanes: 4 });
  dualIoRead = this.reader(0xbb, DUAL_IO);
  /** In QPI the mode bits count as two of the dummy clocks (8.2.11). */
  quadIoRead = this.reader(0xeb, { ...QUAD_IO, dummyClocks: 4 }, 2);
  wordRead = this.reader(0xe7, { ...QUAD_IO, dummyClocks: 2 });
  octalWordRead = this.reader(0xe3, QUAD_IO);
  burstRead = this.reader(0x0c, {}, 0);
  readSfdp = this.reader(0x5a, { dummyClocks: 8 });
  readSecurity = this.reader(0x48, { dummyClocks: 8 });
  readLock = this.reader(0x3d, {});

  program = (address: number, write: Bytes, options?: Options) => this.command(0x02, { address, write, ...options });
  quadProgram = (address: number, write: Bytes, options?: Options) =>
    this.command(0x32, { address, write, dataLanes: 4, ...options });
  programSecurity = (address: number, write: Bytes, options?: Options) =>
    this.command(0x42, { address, write, ...options });
  erase = (address: number, { sizeKiB = 4, ...options }: Options & { sizeKiB?: 4 | 32 | 64 } = {}) =>
    this.command(ERASES[sizeKiB], { address, ...options });
  eraseSecurity = (address: number, options?: Options) => this.command(0x44, { address, ...options });
  lock = (address: number, options?: Options) => this.command(0x36, { address, ...options });
  unlock = (address: number, options?: Options) => this.command(0x39, { address, ...options });

  /** 77h: three dummy bytes and W7-W0, on four lanes. */
  setBurstWrap = (write: Bytes, options?: Options) =>
    this.command(0x77, { addressLanes: 4, dataLanes: 4, dummyClocks: 6, write, ...options });

  /** Ones on IO0: 8 clocks end a quad continuous read, and 16 a dual one. */
  continuousReadReset = (count: 8 | 16 = 8, options?: FrameOptions) =>
    this.frame([host('ffff', 1, { clocks: count })], options);

  enterQpi(options?: Options) {
    this.command(0x38, options);
    this.qpi = true;
    return this;
  }

  exitQpi(options?: Options) {
    this.command(0xff, { qpi: true, ...options });
    this.qpi = false;
    return this;
  }

  /** C0h: P5-P4 choose 2, 4, 6 or 8 dummy clocks, and P1-P0 the wrap length. */
  setReadParameters(write: Bytes, options?: Options) {
    this.qpiDummyClocks = 2 + 2 * ((toBytes(write)[0] >> 4) & 3);
    return this.command(0xc0, { write, ...options });
  }

  /** 99h alone. */
  resetDevice(options?: Options) {
    this.command(0x99, options);
    this.qpi = false;
    this.qpiDummyClocks = 2;
    return this;
  }

  /** 66h, then 99h. The caller owes tRST. */
  reset = (options?: Options) => this.enableReset(options).resetDevice(options);

  private isQpi(options?: Options) {
    return options?.qpi ?? this.qpi;
  }

  /** `qpiModeClocks` is given for a read whose dummy clocks come from C0h in QPI. */
  private reader(opcode: number, layout: Options, qpiModeClocks?: number) {
    return (address: number, read: Bytes, options?: Options) => {
      const configured = qpiModeClocks !== undefined && this.isQpi(options);
      const dummyClocks = configured ? this.qpiDummyClocks - qpiModeClocks : layout.dummyClocks;
      return this.command(opcode, { ...layout, dummyClocks, address, read, ...options });
    };
  }
}

export const bus = (options?: ConstructorParameters<typeof Driver>[0]) => new Driver(options);
