import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/pipeline/analyze.js';
import { splitLanes } from '../support/design.js';
import { drawnFields, fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus, vcd } from '../support/waveform/index.js';

const BARE = { cs: 'cs_n', clk: 'sck', output: 'dq_o[#]', input: 'dq_i[#]' };
const PORTS = { ...BARE, enable: 'dq_oe[#]' };

const everyMode = (options = {}) =>
  bus({ idle: 'zzzz', ...options })
    .jedecId()
    .read(0x100, noise(8, 1))
    .dualOutputRead(0x5a3c00, noise(8, 2))
    .dualIoRead(0x6b4d10, noise(8, 3))
    .quadOutputRead(0x7c5e20, noise(8, 4))
    .quadIoRead(0x8d6f30, noise(8, 5), { mode: 0xa0 })
    .quadIoRead(0x9e7040, noise(8, 6), { mode: 0xff, continuous: true })
    .writeEnable()
    .quadProgram(0x2000, noise(8, 7))
    .pollUntilReady()
    .enterQpi()
    .readStatus(0)
    .fastRead(0xaf8150, noise(8, 8))
    .exitQpi();

describe.each([
  ['an enable', PORTS],
  ['no enable', BARE],
])('lanes with %s', (_, names) => {
  test.each([{ rests: '0' }, { rests: '1' }, { rests: 'z' }, { rests: 'pad' }, { rests: 'last', junk: true }])(
    'decode in every mode, with %o',
    async (options) => {
      const traffic = everyMode();
      const { transactions, rules } = await run(splitLanes(traffic, names, options));
      expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
      expect(rules).toEqual([]);
    },
  );

  test('end a long run of polls at the one that reads ready', async () => {
    const traffic = bus().jedecId().writeEnable().erase(0).pollUntilReady(60).readStatus(0x02).readStatus(0x40);
    expect(fieldsOf((await run(splitLanes(traffic, names))).transactions)).toEqual(drawnFields(traffic));
  });

  test('decode in SPI mode 3', async () => {
    const traffic = everyMode({ spiMode: 3 });
    const { transactions, rules } = await run(splitLanes(traffic, names));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });

  test('decode at double rate', async () => {
    const traffic = bus({ idle: 'zzzz' }).command(0xed, {
      address: 0x123456,
      mode: 0xff,
      dummyClocks: 7,
      read: noise(8),
      addressLanes: 4,
      dataLanes: 4,
      doubleRate: true,
    });
    const { transactions } = await run(splitLanes(traffic, names));
    expect(transactions).toMatchObject([{ opcode: 0xed, address: 0x123456, data: drawnFields(traffic)[0].data }]);
  });

  test('decode a dump that opens in continuous read', async () => {
    const traffic = bus({ idle: 'zzzz' }).repeat(8, (each, n) =>
      each.quadIoRead(0x4c8a40 + 16 * n, noise(16, n + 1), { mode: 0xa0, continuous: true }),
    );
    expect(fieldsOf((await run(splitLanes(traffic, names))).transactions)).toEqual(drawnFields(traffic));
  });

  test('decode as an analyzer inside an FPGA samples them', async () => {
    const traffic = everyMode();
    const { transactions, rules } = await run(splitLanes(traffic, names).sample(200e6));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });

  test('are shown to a viewer with the answers on them', async () => {
    const traffic = bus({ idle: 'zzzz' }).jedecId().quadIoRead(0x10, 'f5a3');
    const rows = [];
    const onEdges = ({ count, timesNs, words }) => {
      for (let row = 0; row < count; row++) rows.push([timesNs[row], words[row] & 0xf]);
    };
    for await (const _ of (await analyze(vcd(splitLanes(traffic, names)), {}, { onEdges })).batches);
    const nibbles = traffic.frames[1].risesNs.slice(-4).map((riseNs) => rows.findLast(([atNs]) => atNs <= riseNs)[1]);
    expect(nibbles).toEqual([0xf, 0x5, 0xa, 0x3]);
  });
});

test('a frame that is read in pieces keeps its input', async () => {
  // Nibbles that alternate make three rows a clock, and the output never moves.
  const head = bus({ idle: 'zzzz' }).jedecId().quadOutputRead(0, '5a');
  const design = splitLanes(head, BARE);
  const fromNs = head.frames[1].risesNs.at(-1) + 20;
  const text = new TextDecoder().decode(vcd(design.cut(0, fromNs + 1))).replace(/#\d+\n$/, '');
  const id = (name) => String.fromCharCode(33 + design.names.indexOf(name));
  const bytes = noise(30_000);
  const nibbles = bytes.flatMap((byte) => [byte >> 4, byte & 15]);
  const at = (clock, ns) => `#${1000 * (fromNs + 40 * clock + ns)}\n`;
  const clocks = nibbles.map((nibble, clock) => {
    const lanes = [0, 1, 2, 3].map((lane) => `${(nibble >> lane) & 1}${id(`dq_i[${lane}]`)}\n`).join('');
    return `${at(clock, 4)}${lanes}${at(clock, 20)}1${id('sck')}\n${at(clock, 40)}0${id('sck')}\n`;
  });
  const { transactions } = await run(Buffer.from(`${text}${clocks.join('')}${at(nibbles.length, 20)}1${id('cs_n')}\n`));
  expect(transactions[1].data).toBe(`5a${Buffer.from(bytes).toString('hex')}`);
});

describe('an enable', () => {
  const traffic = () => bus({ idle: 'zzzz' }).jedecId().quadIoRead(0x123456, noise(8));

  test('that is off for the address makes it undriven, though the input reads 0', async () => {
    const design = splitLanes(traffic(), PORTS).channel('dq_oe[2]', '0');
    const { transactions, rules } = await run(design);
    expect(transactions[1]).toMatchObject({ opcode: 0xeb, address: null });
    expect(rules).toEqual(['bus/undriven']);
  });

  test('that is the wrong way round for its name, with nothing answering, is the fault', async () => {
    const design = splitLanes(bus({ idle: 'zzzz' }).jedecId('000000').writeEnable(), PORTS, { activeLow: true });
    const { transactions, check } = await run(design);
    expect(transactions.map(({ opcode }) => opcode)).toEqual([null, null]);
    expect(check.causes[0]).toMatchObject({ rule: 'bus/undriven', severity: 'error' });
  });

  test('is active at the level that it has in opcodes, where the chip answers', async () => {
    const { transactions, info } = await run(splitLanes(traffic(), PORTS, { activeLow: true }));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic()));
    expect(info.channels.io0).toBe('tb.dq_o[0]+tb.dq_i[0]+~tb.dq_oe[0]');
  });
});

describe('--map', () => {
  const ODD = { cs: 'p', clk: 'k', output: 'a[#]', input: 'b[#]', enable: 'e[#]' };
  const lanes = (form) => [0, 1, 2, 3].map((lane) => `io${lane}=${form.replaceAll('#', lane)}`).join();

  test.each([
    [`cs=p,clk=k,${lanes('a[#]+b[#]')}`, false],
    [`cs=p,clk=k,${lanes('a[#]+b[#]+e[#]')}`, false],
    [`cs=p,clk=k,${lanes('a[#]+b[#]+e[#]')}`, true],
    [`cs=p,clk=k,${lanes('a[#] + b[#] + ~e[#]')}`, true],
    [lanes('a[#]+b[#]+e[#]'), true],
  ])('joins lanes of any name: %s, active low: %s', async (map, activeLow) => {
    const design = splitLanes(everyMode(), ODD, { activeLow });
    const { transactions, rules, info } = await run(design, { map });
    expect(fieldsOf(transactions)).toEqual(drawnFields(design));
    expect(rules).toEqual([]);
    expect((await run(design, { map: info.map })).transactions).toEqual(transactions);
  });

  test('takes one enable for all lanes, and the other lanes from their names', async () => {
    const traffic = bus({ idle: 'zzzz' }).jedecId().quadIoRead(0x123456, noise(8));
    const design = splitLanes(traffic, { ...BARE, enable: 'oe' });
    for (const map of [lanes('dq_o[#]+dq_i[#]+oe'), 'io0=dq_o[0]+dq_i[0]+oe']) {
      expect(fieldsOf((await run(design, { map })).transactions)).toEqual(drawnFields(traffic));
    }
  });

  test('joins lanes without /CS', async () => {
    const traffic = bus({ idle: 'zzzz', gapNs: 1000 }).jedecId().read(0, noise(8)).quadIoRead(8, noise(8, 2));
    const { transactions } = await run(splitLanes(traffic, ODD).drop('p'), {
      map: `cs=none,clk=k,${lanes('a[#]+b[#]+e[#]')}`,
    });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  });

  test.each([
    ['io0=a[0]+', /should be OUTPUT\+INPUT/],
    ['io0=a[0]+a[0]', /each a different channel/],
    ['io0=a[0]+b[0]+e[0]+e[1]', /should be OUTPUT\+INPUT/],
    ['io0=a[0]+c[0]', /c\[0\]: the capture has no such channel/],
    ['io0=a[0]+b[0],io1=b[0]', /tb\.b\[0\] on both io0 and io1/],
    ['cs=p+k', /only a lane/],
  ])('refuses %s', async (map, message) => {
    await expect(run(splitLanes(bus().jedecId(), ODD), { map })).rejects.toThrow(message);
  });

  test('still takes a channel whose name has a plus', async () => {
    const { info } = await run(bus().jedecId().draw().rename({ IO0: 'D+' }), { map: 'io0=D+' });
    expect(info.channels.io0).toBe('tb.D+');
  });
});
