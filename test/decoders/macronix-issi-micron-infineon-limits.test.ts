import { describe, expect, it } from 'vitest';
import { chip, clocks, host } from '../support/waveform/index.js';
import { board, clocked, DATA, expectLimits, expectRate, ms, play, s, us } from './part-checks.js';

const faults = async (traffic, name) =>
  (await play(traffic, { chip: name })).found.map((each) => each.replace(/^\d+ /, ''));
const write = (b, opcode, byte) => b.writeEnable().command(opcode, { write: byte });

/** `draw` takes a time. It is clean 1 % above the limit, and breaks it 1 % below. */
async function expectLeast(name, rule, limit, draw) {
  expect(await faults(draw(limit * 1.01), name)).toEqual([]);
  expect(await faults(draw(limit * 0.99), name)).toEqual([`${rule} ${limit}`]);
}

describe('the AC table', () => {
  const deselect = { afterRead: 20, afterWrite: 50 };
  const n25q = { ...deselect, read: 54, high: 4, tSLCH: 4, tCHSH: 4, tDVCH: 2, tCHDX: 3, tCLQV: 7, tRST: 90 };
  const n25qTimes = { tW: 8 * ms, tPP: 5 * ms, tSE: 800 * ms, tBE64: 3 * s };
  const flL = {
    ...{ ...deselect, read: 50, high: 3.375, tSLCH: 3, tCHSH: 5, tDVCH: 3, tCHDX: 2, tCLQV: 8 },
    ...{ tDP: 3 * us, tRES: 5 * us, tRST: 100 * us },
    ...{ tW: 750 * ms, tPP: 1.2 * ms, tSE: 250 * ms, tBE32: 363 * ms, tBE64: 725 * ms },
  };

  // biome-ignore format: a table
  it.each([
    ['M25P16', { read: 33, high: 6, tSLCH: 5, tCHSH: 5, tDVCH: 2, tCHDX: 5, tCLQV: 15, tDP: 3 * us, tRES: 30 * us, tW: 15 * ms, tPP: 5 * ms, tCE: 40 * s }],
    ['N25Q128A', { ...n25q, ...n25qTimes, tCE: 250 * s }],
    ['N25Q256A', { ...n25q, ...n25qTimes, tDP: 3 * us, tRES: 30 * us, tCE: 480 * s }],
    ['MT25QL512ABB', { ...deselect, high: 3.375, tSLCH: 3.375, tCHSH: 3.375, tDVCH: 1.75, tCHDX: 2.3, tCLQV: 6, tRST: 40 }],
    ['MT25QL512ABB', { tDP: 3 * us, tRES: 30 * us, tW: 8 * ms, tSE: 400 * ms, tBE32: 1 * s, tBE64: 1 * s, tCE: 460 * s }],
    ['S25FL128L', { ...flL, tCE: 180 * s }],
    ['S25FL256L', { tCE: 360 * s }],
  ])('of the %s', (name, figures) => expectLimits(name, figures));
});

describe('the deselect time', () => {
  it.each([
    ['N25Q128A', 0x06, 50],
    ['N25Q256A', 0xe9, 50],
    ['MT25QL512ABB', 0x06, 50],
    ['MT25QL512ABB', 0xe9, 20],
    ['S25FL128L', 0x06, 50],
    ['S25FL128L', 0xb7, 50],
    ['MX25L12835F', 0x06, 7],
  ])('of the %s after opcode %i is %i ns', (name, opcode, limit) =>
    expectLeast(name, 'tSHSL', limit, (gapNs) => board().command(opcode).writeDisable({ gapNs })),
  );

  it.each(['N25Q128A', 'MT25QL512ABB'])('of the %s is the longer one between 66h and 99h', (name) =>
    expectLeast(name, 'tSHSL', 50, (gapNs) => board().command(0x66).command(0x99, { gapNs })),
  );

  it.each([
    ['MX25L12833F', 0x35, 30, 30],
    ['MX25L25635F', 0x35, 30, 30],
    ['S25FL128L', 0x38, 1.5 * us, 1 * us],
  ])('of the %s is longer around QPI', async (name, enter, entering, leaving) => {
    const visit = (first, second) =>
      board().command(enter).command(0xf5, { qpi: true, gapNs: first }).writeDisable({ gapNs: second });
    await expectLeast(name, 'tSHSL', entering, (ns) => visit(ns, 2 * us));
    await expectLeast(name, 'tSHSL', leaving, (ns) => visit(2 * us, ns));
  });
});

describe('a reset', () => {
  const fromPowerDown = (ns) => board().powerDown().wait(ms).reset().wait(ns).readStatus(0);

  it.each(['N25Q256A', 'MT25QL512ABB'])('of the %s in deep power-down takes 30 µs', (name) =>
    expectLeast(name, 'tRST', 30 * us, fromPowerDown),
  );
});

describe('a suspend', () => {
  const suspended = (opcode, layout = {}) =>
    board()
      .writeEnable()
      .command(opcode, { address: 0x10000, ...layout })
      .readStatus(0x03)
      .command(0x75);

  it.each([
    ['MT25QL512ABB', 0xd8, {}, 30 * us],
    ['MT25QL512ABB', 0x02, { write: DATA }, 25 * us],
    ['S25FL128L', 0xd8, {}, 40 * us],
  ])('on the %s, of opcode %i, takes its time', (name, opcode, layout, limit) =>
    expectLeast(name, 'tSUS', limit, (ns) => suspended(opcode, layout).wait(ns).read(0, DATA)),
  );

  it.each(['MX25L3233F', 'MX25R1635F'])('lets the %s take Write Disable at once, and still no read', async (name) => {
    expect(await faults(suspended(0xd8).writeDisable().wait(ms).read(0, DATA), name)).toEqual([]);
    expect(await faults(suspended(0xd8).writeDisable().read(0, DATA), name)).toEqual([expect.stringMatching(/^tSUS/)]);
  });

  it.each([
    [0xd8, []],
    [0x20, ['suspended']],
  ])("of opcode %i on Micron's parts, and a program in another sector, gives %j", async (opcode, found) => {
    const traffic = suspended(opcode).wait(ms).command(0x70, { read: 0xc0 }).writeEnable().program(0, DATA);
    expect(await faults(traffic, 'N25Q128A')).toEqual(found);
  });

  it("of a program inside a suspended erase is no fault on Micron's parts", async () => {
    const flags = (b, read) => b.wait(100 * us).command(0x70, { read });
    const b = flags(suspended(0xd8), 0xc0).writeEnable().program(0, DATA).command(0x70, { read: 0x40 }).command(0x75);
    flags(b, 0xc4)
      .read(0x20000, DATA)
      .wait(10 * ms)
      .command(0x7a)
      .command(0x70, { read: 0x40 });
    flags(b, 0xc0).read(0, DATA).command(0x7a).command(0x70, { read: 0x00 });
    expect(await faults(flags(b, 0x80).read(0x10000, 'ffff'), 'MT25QL512ABB')).toEqual([]);
  });
});

describe("the MT25Q's protocols", () => {
  const both = { doubleRate: true };
  const MT25Q = 'MT25QL512ABB';
  const inProtocol = (enhanced, dummyClocks) => write(write(board(), 0x81, dummyClocks * 16 + 0x0b), 0x61, enhanced);

  it.each([
    ['DTR, Read', 0xdf, 0, [host('03001230', 1, both), chip(DATA, 1, both)], 27],
    ['DTR, a status read', 0xdf, 0, [host('05', 1, both), chip('0000', 1, both)], 90],
    ['DTR, Fast Read with 2 dummy clocks', 0xdf, 2, [host('0b001230', 1, both), clocks(2), chip(DATA, 1, both)], 73],
    ['quad DTR, Fast Read with 6', 0x5f, 6, [host('0b001230', 4, both), clocks(6), chip(DATA, 4, both)], 68],
    ['dual, Fast Read with 4', 0xbf, 4, [host('0b001230', 2), clocks(4), chip(DATA, 2)], 97],
  ])('limit the clock: %s', async (_, enhanced, dummyClocks, phases, MHz) => {
    const at = (rate) => inProtocol(enhanced, dummyClocks).frame(phases, { ...clocked(rate), tCLQV: 2 });
    expect(await faults(at(MHz * 0.995), MT25Q)).toEqual([]);
    expect(await faults(at(MHz * 1.02), MT25Q)).toContain(`fCLK ${MHz}`);
  });

  it('keep the single-rate table for the same gap', () =>
    expectRate(write(board(), 0x81, 0x2b), 0x0b, { dummyClocks: 2 }, 112, { chip: MT25Q }));
});
