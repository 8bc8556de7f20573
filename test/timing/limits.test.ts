import { describe, expect, it } from 'vitest';
import { OptionError } from '../../src/errors.js';
import type { Driver } from '../support/waveform/index.js';
import { DATASHEETS, us } from './datasheets.js';
import { judged, legalBus, MAP } from './judged.js';

/** Draws one interval, or one rate, at this value. */
type Draw = (bus: Driver, value: number) => Driver;

const DATA = 'a55a';
const fastRead =
  (symbol: string): Draw =>
  (bus, ns) =>
    bus.fastRead(0x5a5a, DATA, { [symbol]: ns });
const read =
  (symbol: string): Draw =>
  (bus, ns) =>
    bus.read(0x5a5a, DATA, { [symbol]: ns });
const rpmcRead =
  (symbol: string): Draw =>
  (bus, ns) =>
    bus.command(0x96, { dummyClocks: 8, read: 0x80, [symbol]: ns });
const atRate =
  (draw: Draw): Draw =>
  (bus, megahertz) =>
    draw(bus, 1000 / megahertz);
const quadOff = (bus: Driver) => bus.readStatus(0x00, { register: 2 });
const hold =
  (symbol: string): Draw =>
  (bus, ns) =>
    quadOff(bus).read(0x5a5a, DATA, { hold: { afterClocks: 36, tHLQZ: 1, tHHQX: 0.5, [symbol]: ns } });
const guarded = (bus: Driver) => quadOff(bus).readStatus(0x80).writeEnable();
const erasing = (bus: Driver) => bus.writeEnable().erase(0).readStatus(0x03);

/** The last busy poll starts, or the first ready one ends, this long after the command. */
const busyFor =
  (poll: (bus: Driver, busy: boolean) => Driver, pollNs: number) =>
  (start: (bus: Driver) => Driver) =>
  (bus: Driver, ns: number, breaks?: boolean) =>
    breaks
      ? poll(poll(start(bus).wait(ns), true), false)
      : poll(poll(start(bus), true).wait(ns - 2 * pollNs - 60), false);
const polled = busyFor((bus, busy) => bus.readStatus(busy ? 0x03 : 0x00), 680);
const written = (write: (bus: Driver) => Driver) => polled((bus) => write(bus.writeEnable()));
const rpmcPoll = (bus: Driver, busy: boolean) => bus.command(0x96, { dummyClocks: 8, read: busy ? 0x01 : 0x80 });
const rpmcPolled = busyFor(rpmcPoll, 1000);
/** Type, counter 0 and a reserved byte, then the field and the signature (W25R64JV 8.2). */
const rpmc =
  (type: number, length: number, field = '') =>
  (bus: Driver) =>
    bus.command(0x9b, { write: `0${type}0000${field}`.padEnd(2 * (length - 1), '5a') });
const increment = (value: string) => rpmc(2, 40, value);

const LEAST: Record<string, Draw> = {
  tCLH: fastRead('highNs'),
  tCLL: fastRead('lowNs'),
  tCRLH: read('highNs'),
  tCRLL: read('lowNs'),
  'tCLH in RPMC': (bus, ns) => rpmcRead('highNs')(bus.timing({ tCHDX: 10 }), ns),
  'tCLL in RPMC': rpmcRead('lowNs'),
  tSLCH: fastRead('tSLCH'),
  tSLCH1: (bus, ns) => bus.command(0x0d, { address: 0, doubleRate: true, dummyClocks: 6, read: DATA, tSLCH: ns }),
  tCHSH: fastRead('tCHSH'),
  tSHCH: fastRead('tSHCH'),
  tCHSL: fastRead('tCHSL'),
  tSHSL: (bus, ns) => bus.fastRead(0, DATA).fastRead(2, DATA, { gapNs: ns }),
  tSHSL1: (bus, ns) => bus.fastRead(0, DATA).fastRead(2, DATA, { gapNs: ns }),
  tSHSL2: (bus, ns) => bus.writeEnable().program(0, DATA).readStatus(0x03, { gapNs: ns }),
  'tSHSL2 in RPMC': (bus, ns) => rpmcPoll(rpmc(1, 40)(bus).wait(ns), true),
  tDVCH: fastRead('tDVCH'),
  tCHDX: fastRead('tCHDX'),
  tCHDX1: fastRead('tCHDX'),
  tCHDX2: rpmcRead('tCHDX'),
  tCLQX: fastRead('tCLQX'),
  tHLCH: hold('tHLCH'),
  tCHHH: hold('tCHHH'),
  tHHCH: hold('tHHCH'),
  tCHHL: hold('tCHHL'),
  tWHSL: (bus, ns) => guarded(bus.wp(0)).wait(100).wp(1).wait(ns).writeStatus(0x80),
  tSHWL: (bus, ns) => guarded(bus).writeStatus(0x80).wait(ns).wp(0).wait(200).readStatus(0x83),
  tDP: (bus, ns) => bus.powerDown().wait(ns).releasePowerDown(),
  tRES1: (bus, ns) =>
    bus
      .powerDown()
      .wait(25 * us)
      .releasePowerDown()
      .wait(ns)
      .readStatus(0),
  tRES2: (bus, ns) =>
    bus
      .powerDown()
      .wait(25 * us)
      .deviceId()
      .wait(ns)
      .readStatus(0),
  tRST: (bus, ns) => bus.reset().wait(ns).readStatus(0),
  tRESET: (bus, ns) =>
    bus
      .readStatus(0)
      .resetPulse(ns)
      .wait(400 * us)
      .readStatus(0),
  tSUS: (bus, ns) => erasing(bus).suspend().wait(ns).read(0x80000, DATA),
  tESL: (bus, ns) => erasing(bus).suspend().wait(ns).read(0x200000, DATA),
  tES: (bus, ns) => bus.writeEnable().erase(0).wait(ns).suspend(),
  tERS: (bus, ns) =>
    erasing(bus)
      .suspend()
      .wait(40 * us)
      .resume()
      .wait(ns)
      .suspend(),
};

LEAST.tRS = LEAST.tERS;
LEAST.tRLRH = LEAST.tRESET;

const MOST: Record<string, (bus: Driver, value: number, breaks?: boolean) => Driver> = {
  FR: atRate(fastRead('periodNs')),
  Fc: atRate(fastRead('periodNs')),
  fR: atRate(read('periodNs')),
  fR1: atRate(read('periodNs')),
  'FR in RPMC': atRate(rpmcRead('periodNs')),
  tCLQV: fastRead('tCLQV'),
  tCLQV1: fastRead('tCLQV'),
  tCLQV2: (bus, ns) => bus.readStatus(0x1c, { tCLQV: ns }),
  'tCLQV2 in RPMC': rpmcRead('tCLQV'),
  tSHQZ: fastRead('tSHQZ'),
  'tSHQZ in RPMC': rpmcRead('tSHQZ'),
  tHHQX: hold('tHHQX'),
  tHHQZ: hold('tHHQX'),
  tHLQZ: hold('tHLQZ'),
  tW: written((bus) => bus.writeStatus(0)),
  tPP: written((bus) => bus.program(0, DATA)),
  tSE: written((bus) => bus.erase(0)),
  tBE1: written((bus) => bus.erase(0, { sizeKiB: 32 })),
  tBE2: written((bus) => bus.erase(0, { sizeKiB: 64 })),
  'tBE of 32 KiB': written((bus) => bus.erase(0, { sizeKiB: 32 })),
  'tBE of 64 KiB': written((bus) => bus.erase(0, { sizeKiB: 64 })),
  tCE: written((bus) => bus.chipErase()),
  tKEY: rpmcPolled(rpmc(0, 64)),
  tHMAC: rpmcPolled(rpmc(1, 40)),
  tINC2: rpmcPolled(increment('00000001')),
  tINC1: rpmcPolled((bus) => increment('00000002')(rpmcPoll(increment('00000001')(bus), false))),
  tREQ: rpmcPolled(rpmc(3, 48)),
};

const WARNINGS = ['tSHQZ', 'tHLQZ'];

describe.each(Object.entries(DATASHEETS))('%s', (chip, table) => {
  const cases = Object.entries(table).flatMap(([name, figure]) =>
    typeof figure === 'number'
      ? [{ name, limit: figure, vcc: undefined, supply: 'any supply' }]
      : [2.8, 3.3].map((vcc, band) => ({ name, limit: figure[band], vcc, supply: `${vcc} V` })),
  );

  it.each(cases)('$name is $limit at $supply', async ({ name, limit, vcc }) => {
    const [symbol] = name.split(' ');
    const draw = LEAST[name] ?? MOST[name];
    const step = (name in LEAST ? -1 : 1) * (limit === 0 ? 0.1 : limit / 100);
    const options = { chip, vcc, map: ['tRESET', 'tRLRH'].includes(symbol) ? `${MAP},reset=RESET` : MAP };

    const kept = await judged(draw(legalBus(), limit - step, false), options);
    expect(kept.row(symbol, limit)).toMatchObject({ verdict: 'met', violations: 0 });
    expect(kept.row(symbol, limit).worst / (limit - step)).toBeCloseTo(1, 3);
    expect(kept.broken).toEqual([]);
    // No interval is shorter than 0.
    if (limit === 0) return;

    const { row, broken } = await judged(draw(legalBus(), limit + step, true), options);
    expect(row(symbol, limit)).toMatchObject({ verdict: 'violated', violations: 1 });
    expect(broken).toMatchObject([
      { parameter: symbol, limit, severity: WARNINGS.includes(symbol) ? 'warning' : 'error' },
    ]);
    expect(broken[0].measured / (limit + step)).toBeCloseTo(1, 3);
  });

  it('lists the limits of its datasheet, and no others', async () => {
    const { check } = await judged(legalBus().writeDisable(), { chip });
    const symbols = new Set(Object.keys(table).map((name) => name.split(' ')[0]));
    // A figure for one command has a row only once it is measured, and GigaDevice's rates have tests of their own.
    symbols.delete('tSLCH1');
    const listed = check.timing.filter(({ parameter }) => !(chip.startsWith('GD') && /^fc/i.test(parameter)));
    expect(new Set(listed.map(({ parameter }) => parameter))).toEqual(symbols);
    expect(check.timing.filter(({ limit }) => limit === null)).toEqual([]);
  });

  it('refuses a supply outside its range', async () => {
    const [least, most] = { W25Q80DL: [2.3, 3.6], W25Q64FW: [1.65, 1.95] }[chip] ?? [2.7, 3.6];
    const at = (vcc: number) => judged(legalBus().writeDisable(), { chip, vcc });
    for (const vcc of [least, most]) expect((await at(vcc)).rules).toEqual([]);
    for (const vcc of [least - 0.01, most + 0.01]) await expect(at(vcc)).rejects.toThrow(OptionError);
  });
});

describe('QPI reads', () => {
  /** The Set Read Parameters tables: the rates for 2, 4, 6 and 8 dummy clocks. */
  const TABLES = [
    { chip: 'W25Q128FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x101, vcc: 2.8, rates: [33, 55, 80, 80] },
    { chip: 'W25Q128FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x102, vcc: 3.3, rates: [33, 55, 80, 80] },
    { chip: 'W25Q128FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 2.8, rates: [33, 80, 80, 80] },
    { chip: 'W25Q128FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 3.3, rates: [40, 80, 104, 104] },
    { chip: 'W25Q64FV', opcodes: [0x0b, 0xeb], address: 0x104, vcc: 2.8, rates: [40, 60, 80, 104] },
    { chip: 'W25Q64FV', opcodes: [0x0b, 0xeb], address: 0x104, vcc: 3.3, rates: [50, 80, 104, 104] },
    { chip: 'W25Q64FV', opcodes: [0x0c], address: 0x104, vcc: 2.8, rates: [50, 80, 104, 104] },
    { chip: 'W25Q64FV', opcodes: [0x0c], address: 0x104, vcc: 3.3, rates: [60, 104, 104, 104] },
    { chip: 'W25Q32FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x101, vcc: 3.3, rates: [33, 55, 80, 104] },
    { chip: 'W25Q32FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 3.3, rates: [33, 80, 104, 104] },
    { chip: 'W25Q64FW', opcodes: [0x0b, 0xeb, 0x0c], address: 0x101, vcc: 1.8, rates: [33, 55, 80, 104] },
    { chip: 'W25Q64FW', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 1.8, rates: [33, 80, 104, 104] },
    { chip: 'W25Q256FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x101, vcc: 3.3, rates: [33, 55, 80, 80] },
    { chip: 'W25Q256FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 2.8, rates: [33, 80, 80, 80] },
    { chip: 'W25Q256FV', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 3.3, rates: [40, 80, 104, 104] },
    { chip: 'W25Q64JV-DTR', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 2.8, rates: [33, 50, 80, 104] },
    { chip: 'W25Q128JV-DTR', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 3.3, rates: [50, 80, 104, 133] },
    { chip: 'W25Q512JV-DTR', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 2.8, rates: [33, 50, 80, 104] },
    { chip: 'W25Q512JV-DTR', opcodes: [0x0b, 0xeb, 0x0c], address: 0x104, vcc: 3.3, rates: [33, 50, 104, 133] },
  ];
  const READS = { 11: 'fastRead', 235: 'quadIoRead', 12: 'burstRead' } as const;

  it.each(TABLES)(
    'on $chip at $vcc V from address $address keep to $rates',
    async ({ chip, opcodes, address, vcc, rates }) => {
      const traffic = legalBus().readStatus(0x02, { register: 2 }).enterQpi();
      const wanted = [];
      for (const [step, limit] of rates.entries()) {
        traffic.setReadParameters(step << 4);
        for (const opcode of opcodes) {
          for (const share of [0.99, 1.01]) traffic[READS[opcode]](address, DATA, { periodNs: 1000 / limit / share });
          wanted.push({ index: traffic.frames.length - 1, parameter: 'FR', limit });
        }
      }
      expect((await judged(traffic, { chip, vcc })).broken).toMatchObject(wanted);
    },
  );

  it('say which setting the limit comes from, and leave other commands the full rate', async () => {
    const traffic = legalBus({ periodNs: 12.5 })
      .readStatus(0x02, { register: 2 })
      .enterQpi()
      .readStatus(0)
      .fastRead(1, DATA);
    const { broken, row } = await judged(traffic);
    expect(broken).toHaveLength(1);
    expect(broken[0].message).toMatch(/80 MHz in Fast Read, in QPI with 2 dummy clocks; W25Q128FV allows 33 MHz/);
    expect(row('FR', 33).description).toBe('Clock rate, QPI reads');
    expect(row('FR', 104)).toMatchObject({ description: 'Clock rate', verdict: 'met' });
  });
});

describe('the supply', () => {
  it.each([
    [undefined, 7],
    [2.99, 7],
    [3, 6],
  ])('of %s V gives tCLQV1 a limit of %d ns', async (vcc, limit) => {
    expect((await judged(legalBus().fastRead(0, DATA), { vcc })).row('tCLQV1').limit).toBe(limit);
  });

  it('is refused for a chip that was found by its ID, and picks between candidates', async () => {
    const found = (id: string, vcc: number) => judged(legalBus().jedecId(id), { chip: undefined, vcc });
    await expect(found('ef4018', 1.8)).rejects.toThrow(/W25Q128FV runs on 2.7 to 3.6 V/);
    expect((await found('ef4014', 2.5)).check.chip.name).toBe('W25Q80DL');
  });
});

describe('the deselect time', () => {
  const GAP = { gapNs: 30 };
  it.each<[string, (bus: Driver) => Driver, string[]]>([
    ['an erase', (bus) => bus.writeEnable().erase(0), ['tSHSL2']],
    ['a status write', (bus) => bus.writeEnable().writeStatus('0002'), ['tSHSL2']],
    ['a volatile status write', (bus) => bus.volatileWriteEnable().writeStatus('0002'), ['tSHSL2']],
    ['a security register program', (bus) => bus.writeEnable().programSecurity(0x1000, DATA), ['tSHSL2']],
    ['Write Enable', (bus) => bus.writeEnable(), []],
    ['a poll', (bus) => bus.readStatus(0), []],
    ['a program that the chip ignored', (bus) => bus.writeDisable().program(0, DATA), []],
  ])('of 30 ns after %s', async (_, before, parameters) => {
    const traffic = before(legalBus()).readStatus(0x02, { register: 2, ...GAP });
    const index = traffic.frames.length - 1;
    expect((await judged(traffic)).broken).toMatchObject(parameters.map((parameter) => ({ parameter, index })));
  });

  it('between an RPMC command and an array read is the short one', async () => {
    const traffic = rpmcPoll(rpmcPoll(legalBus(), false), false).fastRead(0, DATA, GAP);
    expect((await judged(traffic, { chip: 'W25R64JV' })).broken).toEqual([]);
  });
});
