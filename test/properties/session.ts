/** Random sessions of a correct driver, played against a reference W25Q128FV. */
import fc from 'fast-check';
import { bus, type Driver } from '../support/waveform/index.js';

/** The part of the array that sessions use: two 64 KiB blocks, at an address with bits set in every nibble's lanes. */
export const BASE = 0xb60000;
export const SIZE = 0x20000;
const PAGE = 256;
const QUAD_ENABLE = 0x02;

/** A few neighbourhoods, so that steps meet each other's bytes, and cross page, sector and block ends. */
const offset = fc
  .tuple(fc.constantFrom(0, 0xe0, 0xfe0, 0x7fe0, 0xffe0, 0x15a40), fc.nat(63))
  .map(([start, past]) => start + past);
const span = fc.record({ offset, length: fc.integer({ min: 1, max: 24 }) });
const SPI_READS = [
  'read',
  'fastRead',
  'dualOutputRead',
  'quadOutputRead',
  'dualIoRead',
  'quadIoRead',
  'wordRead',
  'octalWordRead',
] as const;
const QPI_READS = ['fastRead', 'quadIoRead', 'burstRead'] as const;
type Read = (typeof SPI_READS | typeof QPI_READS)[number];
/** The reads that have mode bits, and the address alignment that each needs (8.2.10 to 8.2.13). */
const CONTINUOUS: Partial<Record<Read, number>> = { dualIoRead: 1, quadIoRead: 1, wordRead: 2, octalWordRead: 16 };

const kind = <Kind extends string>(name: Kind) => fc.constant(name);
const read = fc.record({
  kind: kind('read'),
  inSpi: fc.constantFrom(...SPI_READS),
  inQpi: fc.constantFrom(...QPI_READS),
  spans: fc.array(span, { minLength: 1, maxLength: 3 }),
  stay: fc.constantFrom(0x20, 0xa0, 0xa5, 0xef),
  leave: fc.constantFrom(0xff, 0x00, 0xf0, 0x5a, 'reset' as const),
});
const step = fc.oneof(
  { weight: 5, arbitrary: read },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: kind('program'),
      offset,
      data: fc.uint8Array({ minLength: 1, maxLength: 24 }),
      quad: fc.boolean(),
      polls: fc.nat(2),
    }),
  },
  fc.record({ kind: kind('erase'), offset, sizeKiB: fc.constantFrom(4, 32, 64), polls: fc.nat(2) }),
  { weight: 2, arbitrary: fc.record({ kind: kind('switch'), dummy: fc.nat(3), wrap: fc.nat(3), reset: fc.boolean() }) },
  fc.record({ kind: fc.constantFrom('identify', 'status', 'sleep', 'change-mind') }),
);

export const sessions = fc.record({
  spiMode: fc.constantFrom(0, 3),
  // 33 MHz is the limit of QPI with two dummy clocks (8.2.34).
  periodNs: fc.integer({ min: 32, max: 60 }),
  contentSeed: fc.nat(0xffff),
  steps: fc.array(step, { minLength: 1, maxLength: 10 }),
});

type ValueOf<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;
export type Session = ValueOf<typeof sessions>;

/** The bytes of the array from BASE on, and which of them the bus has shown. */
interface View {
  bytes: Uint8Array;
  shown: Uint8Array;
}

class Player {
  readonly traffic: Driver;
  readonly before: View;
  readonly after: View;
  private qpi = false;
  private wrapBytes = 8;

  constructor({ spiMode, periodNs, contentSeed }: Session) {
    this.traffic = bus({ spiMode, periodNs }).jedecId().readStatus(QUAD_ENABLE, { register: 2 });
    const bytes = new Uint8Array(SIZE).map((_, n) => Math.imul(n + contentSeed, (n + 7) * 0x9e3779b1) >>> 24);
    this.before = { bytes, shown: new Uint8Array(SIZE) };
    this.after = { bytes: bytes.slice(), shown: new Uint8Array(SIZE) };
  }

  play(next: ValueOf<typeof step>) {
    const { traffic } = this;
    switch (next.kind) {
      case 'read':
        return this.read(next);
      case 'program':
        return this.program(next.offset, next.data, next.quad && !this.qpi, next.polls);
      case 'erase':
        return this.erase(next.offset, next.sizeKiB, next.polls);
      case 'switch':
        return this.switchMode(next.dummy, next.wrap, next.reset);
      case 'identify':
        return traffic.jedecId().manufacturerId();
      case 'status':
        return traffic.readStatus('0000').readStatus(QUAD_ENABLE, { register: 2 });
      case 'sleep':
        return traffic.powerDown().wait(3100).deviceId().wait(3100);
      case 'change-mind':
        return traffic.writeEnable().readStatus(0x02).writeDisable().readStatus(0x00);
    }
  }

  private fetch(start: number, length: number, wrapBytes = SIZE) {
    return Array.from({ length }, (_, n) => {
      const at = start - (start % wrapBytes) + ((start + n) % wrapBytes);
      if (!this.after.shown[at]) this.before.shown[at] = 1;
      this.after.shown[at] = 1;
      return this.after.bytes[at];
    });
  }

  private read({ inSpi, inQpi, spans, stay, leave }: ValueOf<typeof read>) {
    const command = this.qpi ? inQpi : inSpi;
    const alignment = CONTINUOUS[command];
    const byReset = alignment !== undefined && leave === 'reset' && !this.qpi;
    for (const [n, { offset, length }] of spans.entries()) {
      const start = offset - (offset % (alignment ?? 1));
      const data = this.fetch(start, length, command === 'burstRead' ? this.wrapBytes : SIZE);
      const mode = n < spans.length - 1 || byReset ? stay : leave === 'reset' ? 0xff : leave;
      this.traffic[command](BASE + start, data, alignment ? { mode, continuous: n > 0 } : {});
    }
    if (byReset) this.traffic.continuousReadReset(command === 'dualIoRead' ? 16 : 8);
  }

  private program(start: number, wanted: Uint8Array, quad: boolean, polls: number) {
    const data = wanted.subarray(0, PAGE - (start % PAGE));
    const { bytes, shown } = this.after;
    if (!data.every((_, n) => shown[start + n] && bytes[start + n] === 0xff)) this.erase(start, 4, 1);
    this.traffic.writeEnable()[quad ? 'quadProgram' : 'program'](BASE + start, data);
    this.traffic.pollUntilReady(polls);
    bytes.set(data, start);
  }

  private erase(inside: number, sizeKiB: 4 | 32 | 64, polls: number) {
    const start = inside - (inside % (sizeKiB * 1024));
    this.traffic.writeEnable().erase(BASE + start, { sizeKiB });
    this.traffic.pollUntilReady(polls);
    this.after.bytes.fill(0xff, start, start + sizeKiB * 1024);
    this.after.shown.fill(1, start, start + sizeKiB * 1024);
  }

  private switchMode(dummy: number, wrap: number, byReset: boolean) {
    if (!this.qpi) this.traffic.enterQpi().setReadParameters((dummy << 4) | wrap);
    else if (byReset) this.traffic.reset().wait(31_000);
    else this.traffic.exitQpi();
    this.qpi = !this.qpi;
    this.wrapBytes = 8 << wrap;
  }
}

export function play(session: Session) {
  const player = new Player(session);
  for (const next of session.steps) player.play(next);
  return player;
}

/** The same session after reads of the same bytes on one lane and on four: without such, IO2 and IO3 can't be told apart. */
export function withLaneEvidence(session: Session): Session {
  const spans = [0x40, 0x50].map((start) => ({ offset: start, length: 16 }));
  const opening = (['read', 'quadIoRead'] as const).map(
    (inSpi) => ({ kind: 'read', inSpi, inQpi: 'fastRead', spans, stay: 0xa0, leave: 0xff }) as const,
  );
  return { ...session, steps: [...opening, ...session.steps] };
}
