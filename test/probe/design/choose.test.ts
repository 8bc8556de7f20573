import { describe, expect, test } from 'vitest';
import { pins, splitLanes, together, withCounter } from '../../support/design.js';
import { drawnFields, fieldsOf, noise } from '../../support/fields.js';
import { run } from '../../support/run.js';
import { bus, chip, host } from '../../support/waveform/index.js';

const PINS = 'cs_n sclk io0 io1 io2 io3';
const SPI = 'cs_n sclk mosi miso';
const reads = (seed = 1, options = {}) =>
  bus()
    .jedecId()
    .repeat(6, (each, n) => each.read(8 * n, noise(8, seed + n), options));
const sensor = () => bus().repeat(20, (each, n) => each.frame([host([0x81 + 2 * n]), chip(noise(2, n))]));

describe('named pins', () => {
  test('win over unnamed signals that carry tidier traffic', async () => {
    const faulty = bus().read(0, noise(4), { stopAfterClocks: 29 });
    const { info } = await run(together(pins(faulty, PINS), reads().draw().unnamed('dut.n')));
    expect(info.channels).toMatchObject({ cs: 'tb.cs_n', clk: 'tb.sclk', io0: 'tb.io0' });
  });

  test('win over the same bus further inside, which lacks their fault', async () => {
    const inner = splitLanes(reads(), { cs: 'dut.cs_n', clk: 'dut.sclk', output: 'dut.io_o[#]', input: 'dut.io_i[#]' });
    const { info, check } = await run(together(inner, pins(reads(), PINS).channel('io0', 'z')));
    expect(info.channels.io0).toBe('tb.io0');
    expect(check.causes[0].rule).toBe('bus/undriven');
    expect(info.notices.map(({ message }) => message).join()).toMatch(/--map ['"]?cs=tb\.dut\.cs_n/);
  });

  test('win over their next state and their delayed copies, with nothing said', async () => {
    const copies = pins(reads(), 'cs_n_n sclk_q io0_delayed io1_delayed');
    const late = copies.names.reduce((each, name) => each.skew(name, 3), copies);
    const { info, rules } = await run(together(late, pins(reads(), PINS)));
    expect(info.map).toBe('cs=tb.cs_n,clk=tb.sclk,io0=tb.io0,io1=tb.io1,io2=tb.io2,io3=tb.io3');
    expect(rules).toEqual([]);
  });

  test('are waited for, while other signals spell commands from the start', async () => {
    const inner = bus().repeat(2500, (each) => each.readStatus(0));
    const { info } = await run(together(inner.draw().unnamed('n'), pins(bus().wait(inner.nowNs).jedecId(), PINS)));
    expect(info.channels.cs).toBe('tb.cs_n');
  });

  test('are decoded though they carry no command, where they have four lanes', async () => {
    const { info, transactions } = await run(withCounter(pins(sensor(), PINS)));
    expect(info.channels.cs).toBe('tb.cs_n');
    expect(transactions).toHaveLength(20);
    expect(info.notices[0].message).toMatch(/no flash rule is applied.*by their names/);
  });

  test("are refused as another device's, where they have two", async () => {
    await expect(run(withCounter(pins(sensor(), SPI)))).rejects.toThrow(/SPI bus \(cs=tb\.cs_n,clk=tb\.sclk/);
  });

  test.each(['cs_n sck mosi', SPI])('%s are enough for one command', async (names) => {
    const { transactions, rules } = await run(withCounter(pins(bus().writeEnable(), names)));
    expect(transactions).toMatchObject([{ opcode: 0x06 }]);
    expect(rules).toEqual([]);
  });

  test('are reordered by the traffic, with a notice', async () => {
    const { info, rules } = await run(pins(reads(), 'cs_n sclk miso mosi'));
    expect(info.channels.io0).toBe('tb.miso');
    expect(rules).toEqual(['capture/remapped']);
  });

  test('settle /CS and the clock where the lanes have odd names', async () => {
    const { transactions } = await run(withCounter(pins(reads(), 'cs_n sclk north south')));
    expect(fieldsOf(transactions)).toEqual(drawnFields(reads()));
  });

  test('leave the clock to the traffic where only the system clock is named', async () => {
    const { info } = await run(withCounter(pins(reads(), 'cs_n tick mosi miso')));
    expect(info.channels.clk).toBe('tb.tick');
  });
});

describe('two sets of pins', () => {
  test.each([
    ['in two scopes', 'a.', 'b.'],
    ['in one scope', 'qspi0_', 'qspi1_'],
  ])('%s are both named, and --map picks the other', async (_, first, second) => {
    const design = together(pins(reads(1), PINS, first), pins(reads(50), PINS, second));
    const { info, transactions } = await run(design);
    expect(fieldsOf(transactions)).toEqual(drawnFields(reads(1)));
    expect(info.notices).toMatchObject([{ rule: 'capture/assumed', severity: 'warning' }]);
    for (const map of [/--map ['"]?([^'"]*)/.exec(info.notices[0].message)[1], `cs=${second}cs_n`]) {
      const other = await run(design, { map });
      expect(fieldsOf(other.transactions)).toEqual(drawnFields(reads(50)));
      expect(other.rules).toEqual([]);
    }
  });

  test("give the flash's, with nothing said, where the other is a sensor's", async () => {
    for (const flash of [pins(reads(), SPI, 'soc.boot_'), reads().draw().unnamed('n')]) {
      const { transactions, rules } = await run(together(pins(sensor(), SPI, 'spi_'), flash));
      expect(fieldsOf(transactions)).toEqual(drawnFields(reads()));
      expect(rules).toEqual([]);
    }
  });

  test("that are a controller's and its flash model's are one, in a dump of any length", async () => {
    const traffic = bus({ idle: 'zzzz' }).repeat(12, (each, n) => each.quadIoRead(64 * n, noise(64, n + 1)));
    const side = (scope, output, input) => ({ cs: `${scope}.csb`, clk: `${scope}.sck`, output, input });
    const model = splitLanes(traffic, side('flash', 'flash.io_in[#]', 'flash.io_out[#]'));
    const design = together(splitLanes(traffic, side('dut', 'dut.io_o[#]', 'dut.io_i[#]')), model.skew('flash.sck', 2));
    const { rules } = await run(design.cut(0, traffic.frames[11].risesNs[41] + 1));
    expect(rules.filter((rule) => rule !== 'capture/truncated')).toEqual([]);
  });

  test('that share all but /CS give the flash', async () => {
    const traffic = bus().repeat(6, (each, n) =>
      each.frame([host([0x81, n])], { select: 'CS2' }).read(4 * n, noise(4, n + 1)),
    );
    const { info } = await run(traffic.draw().rename({ CS: 'boot_cs_n', CS2: 'cs_n' }));
    expect(info.channels.cs).toBe('tb.boot_cs_n');
  });
});

describe('--map', () => {
  const traffic = () => bus().jedecId().quadOutputRead(0, noise(16)).read(0, noise(16));

  test('takes no further lanes from inner signals, however well they fit', async () => {
    const { info, rules } = await run(pins(traffic(), 'a b c e dut.shift7 dut.shift6'), {
      map: 'cs=a,clk=b,io0=c,io1=e',
    });
    expect(Object.keys(info.channels)).toEqual(['cs', 'clk', 'io0', 'io1']);
    expect(rules).toEqual(['capture/missing-lanes']);
  });

  test.each([
    [PINS, 'io0=io0'],
    [PINS, 'cs=cs_n,clk=sclk,io0=io0,io1=io1'],
    ['a b w[0] w[1] w[2] w[3]', 'cs=a,clk=b,io0=w[0]'],
  ])('is completed from the pins %s beside %s', async (names, map) => {
    const { transactions } = await run(withCounter(pins(traffic(), names)), { map });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic()));
  });
});

describe.each([
  ['pads', (traffic) => pins(traffic, PINS)],
  ['split lanes', (traffic) => splitLanes(traffic, { cs: 'cs_n', clk: 'sclk', output: 'io_o[#]', input: 'io_i[#]' })],
])('with %s', (_, design) => {
  test.each([
    ['06h', () => bus().writeEnable()],
    ['a status read', () => bus().readStatus(0)],
    ['an erase', () => bus().command(0x20, { address: 0x1000 })],
    ['a quad read', () => bus().quadIoRead(0x1234, noise(4))],
    ['a read of zeros', () => bus().read(0, '00000000')],
  ])('a dump of only %s is decoded', async (_, traffic) => {
    const { transactions, rules } = await run(withCounter(design(traffic())));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic()));
    expect(rules).toEqual([]);
  });

  test('a faulty frame is not explained away as a continuous read', async () => {
    const traffic = bus({ idle: 'zzzz' }).quadIoRead(0x123456, noise(8), { doubleRate: true, dummyClocks: 7 });
    const { info, transactions } = await run(design(traffic));
    expect(info.start).toBe('spi');
    expect(transactions[0].opcode).toBe(0xeb);
  });

  test('a dump that ends inside its only frame is decoded', async () => {
    const traffic = bus().read(0x1234, 'c0ffee11');
    const { transactions } = await run(withCounter(design(traffic).cut(0, traffic.frames[0].risesNs[50])));
    expect(transactions).toMatchObject([{ opcode: 3, address: 0x1234, data: 'c0ff' }]);
  });

  test.each(['sclk', 'clk'])('a clock named %s may run free', async (name) => {
    // /CS moves on falling edges.
    const traffic = bus({ gapNs: 120, tSLCH: 20, tCHSH: 20 })
      .jedecId()
      .read(0x40, noise(4))
      .quadIoRead(0x44, noise(4, 2));
    const free = design(traffic).drop('sclk').square(name, 40).square('count0', 80).square('count4', 1280);
    const { transactions, rules } = await run(free);
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });
});
