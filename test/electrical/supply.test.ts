import { describe, expect, it } from 'vitest';
import { host, idAndRead, scope } from '../analog/support.js';
import { onBoard, tableOf } from '../support/instruments/index.js';
import { run } from '../support/run.js';
import { ms, us } from '../support/session.js';

const PINS = ['CS', 'CLK', 'IO0'];
const SLOW = { periodNs: 400, gapNs: us };
/** 2.7 to 3.6 V; tVSL is 20 µs and tPUW 5 ms (9.2, 9.3). */
const chip = 'W25Q128FV';

const withSupply = (traffic, supply, options = {}, board = {}, pins = PINS) =>
  scope(
    traffic,
    { rateHz: 25e6, supply, probesSupply: true, ...board },
    { chip, map: `vcc=CH${pins.length + 1}`, ...options },
    pins,
  );
/** Passes 2.7 V after 8.18 µs. */
const ramp = (timeNs: number) => 3.3 * Math.min(timeNs / (10 * us), 1);
const REACHED_NS = 8182;
const startingAt = (timeNs: number) => host(SLOW).wait(timeNs - 200);

describe('timing/tVSL', () => {
  it.each([
    [6, 'violated'],
    [18, 'violated'],
    [20, 'unresolved'],
    [22, 'met'],
  ])('a wait of %d µs is %s', async (waitUs, verdict) => {
    const { row, check } = await withSupply(
      startingAt(REACHED_NS + waitUs * us)
        .releasePowerDown()
        .wait(us),
      ramp,
    );
    expect(row('tVSL').verdict).toBe(verdict);
    expect(Math.abs(row('tVSL').worst - waitUs * us)).toBeLessThan(300);
    expect(check.causes.map(({ rule }) => rule)).toEqual(verdict === 'violated' ? ['timing/tVSL'] : []);
  });

  it('is the one cause where the host begins on the ramp', async () => {
    const slower = (timeNs: number) => ramp(timeNs / 10);
    const { check, found } = await withSupply(
      startingAt(70 * us)
        .releasePowerDown()
        .wait(60 * us),
      slower,
    );
    expect(check.causes.map(({ rule }) => rule)).toEqual(['timing/tVSL']);
    expect(found('timing/tVSL').message).toMatch(/^\/CS fell 1[12]\.?\d* µs before VCC reached 2\.7 V/);
  });

  it('runs from the first clock where /CS was low all along', async () => {
    const drawing = startingAt(40 * us)
      .releasePowerDown()
      .writeDisable()
      .wait(us)
      .draw();
    const low = drawing.channel('CS', [[0, '0'], ...drawing.changes('CS').slice(2)]);
    expect((await withSupply(low, ramp, { map: 'cs=CH1,clk=CH2,io0=CH3,vcc=CH4' })).row('tVSL').verdict).toBe('met');
  });

  it('runs again after the supply was off, and not after a sag', async () => {
    const traffic = startingAt(2 * us)
      .releasePowerDown()
      .wait(30 * us)
      .releasePowerDown()
      .wait(us);
    const down = (volts: number) => (timeNs: number) =>
      3.3 - (3.3 - volts) * Math.max(1 - Math.abs(timeNs - 20 * us) / (8 * us), 0);
    expect((await withSupply(traffic, down(0))).faults).toEqual(['error timing/tVSL']);
    expect((await withSupply(traffic, down(2.2))).faults).toEqual([]);
  });

  it("lets Micron's parts be polled meanwhile", async () => {
    const options = { chip: 'N25Q128A' };
    const polled = startingAt(40 * us)
      .readStatus(0)
      .writeDisable()
      .wait(us);
    expect((await withSupply(polled, ramp, options)).faults).toEqual([]);
    expect(
      (
        await withSupply(
          startingAt(40 * us)
            .writeDisable()
            .readStatus(0)
            .wait(us),
          ramp,
          options,
        )
      ).faults,
    ).toEqual(['error timing/tVSL']);
  });

  it('is not seen on a steady supply, or with no channel on it', async () => {
    const rowOf = ({ check }) => check.timing.find(({ rule }) => rule === 'timing/tVSL');
    expect(rowOf(await withSupply(startingAt(us).releasePowerDown().wait(us), 3.3))).toMatchObject({
      verdict: 'not-seen',
      note: null,
    });
    expect(rowOf(await scope(idAndRead())).note).toContain('--map vcc=');
  });
});

describe('timing/tPUW', () => {
  it.each([
    [1, ['error timing/tPUW']],
    [5.2, []],
  ])('Write Enable after %d ms', async (waitMs, faults) => {
    const traffic = host({ periodNs: 2000 })
      .wait(100 * us)
      .releasePowerDown()
      .wait(waitMs * ms)
      .writeEnable()
      .wait(10 * us);
    const result = await withSupply(traffic, ramp, {}, { rateHz: 5e6 });
    expect([result.faults, result.row('tPUW').verdict]).toEqual([faults, faults.length > 0 ? 'violated' : 'met']);
  });
});

describe('signal/supply', () => {
  const sag = (atNs: number, volts: number) => (timeNs: number) =>
    3.3 - (3.3 - volts) * Math.exp(-(((timeNs - atNs) / (2 * us)) ** 2));
  const erase = () => startingAt(us).writeEnable().erase(0x1000);

  it.each([
    ['a sag to 2.3 V while selected', 12 * us, 2.3, ['error signal/supply']],
    ['a sag to 2.8 V', 12 * us, 2.8, []],
    ['a surge to 4 V', 12 * us, 4, ['error signal/supply']],
    ['a sag as the erase begins', 28 * us, 2.3, ['warning signal/supply']],
  ])('%s', async (_, atNs, volts, faults) => {
    const result = await withSupply(erase().wait(30 * us), sag(atNs, volts));
    expect(result.faults).toEqual(faults);
    if (faults.length === 0) return;
    expect(result.found('signal/supply').measured).toBeCloseTo(volts, 1);
    expect(result.check.causes.map(({ rule }) => rule)).toEqual(['signal/supply']);
  });

  it('is proved by a later poll that reads busy', async () => {
    const traffic = erase()
      .wait(20 * us)
      .readStatus(0x03)
      .wait(us);
    const { faults, notes } = await withSupply(traffic, sag(28 * us, 2.3), {}, {}, [...PINS, 'IO1']);
    expect(faults).toEqual(['error signal/supply']);
    expect(notes).toContain('while Sector Erase at #1 was running');
  });

  it('points to a spare channel that sags, and to none that is steady', async () => {
    const hints = async (supply) => {
      const { check } = await withSupply(erase().wait(30 * us), supply, { map: undefined });
      return check.findings.map(({ message }) => message).filter((message) => message.includes('like a supply'));
    };
    expect(await hints(sag(28 * us, 2.3))).toEqual([expect.stringMatching(/^CH4 sags.*vcc=CH4/)]);
    expect(await hints(3.3)).toEqual([]);
  });

  it('lets an idle chip lose its supply', async () => {
    const traffic = erase()
      .readStatus(0x03)
      .readStatus(0x00)
      .wait(30 * us);
    const off = (timeNs: number) => 3.3 * Math.min(Math.exp((40 * us - timeNs) / (4 * us)), 1);
    expect((await withSupply(traffic, off, {}, {}, [...PINS, 'IO1'])).faults).toEqual([]);
  });

  it.each([
    ['noise on a supply near its least', 2.75, { noise: 0.08 }],
    ['ripple', (timeNs: number) => 3 + 0.2 * Math.sin(timeNs / 150), {}],
    ['a probe factor on its channel', 3.3, { lines: { VCC: { gain: 0.1 } } }],
    ['one on every channel', 3.3, { gain: 10 }],
  ])('is not raised by %s', async (_, supply, board) => {
    expect((await withSupply(erase().wait(30 * us), supply, {}, board)).faults).toEqual([]);
  });

  it("is suggested by the chip's output, where no channel is on the supply", async () => {
    expect((await scope(idAndRead(), { supply: 2.2 })).faults).toEqual(['warning signal/supply']);
  });
});

it('a channel named as the supply needs no --map, and picks the band of tCLQV', async () => {
  const limitAt = async (supply: number) => {
    const traces = onBoard(
      idAndRead()
        .draw()
        .pick(...PINS, 'IO1'),
      { supply, probesSupply: true, noise: 0, step: 0 },
    );
    const text = tableOf('ngspice', traces).toString().replace('v(n5)', 'v(vdd)');
    const { info, check } = await run(Buffer.from(text), { chip });
    expect(info.map).toMatch(/,vcc=v\(vdd\)$/);
    expect(info.volts).toMatchObject({ supply_volts: supply, supply_source: 'channel' });
    return check.timing.find(({ parameter }) => parameter === 'tCLQV1').limit;
  };
  expect([await limitAt(2.8), await limitAt(3.3)]).toEqual([7, 6]);
});
