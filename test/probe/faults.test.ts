import { describe, expect, test } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';
import { settle, Waveform } from '../support/waveform/waveform.js';
import { probed, spi } from './serial.js';

const DATA = '5a17c3e90b6d2481';
/** A driver's start-up, with what a W25Q128FV answers. */
const START = [
  ['ab', ''],
  ['9f000000', 'ffef4018'],
  ['0500', 'ff00'],
  ['06', ''],
  ['0500', 'ff02'],
  [`03001000${'00'.repeat(8)}`, `ffffffff${DATA}`],
];
const unanswered = (frames) => frames.map(([sent]) => sent);
const MUTE = unanswered(START);
const OTHER_DRIVERS = {
  'a reset and an ID': ['66', '99', '9fffffff'],
  'one read': [`03012340${'00'.repeat(8)}`],
  'one ID': ['9f000000'],
  'a wait for WEL': ['06', ...Array(6).fill('0500')],
  'retries of an ID': Array(30).fill('9fffffff'),
  'a boot ROM': ['000000', '000010', '000020'].map((address) => `0b${address}ff${'ff'.repeat(16)}`),
  'a write': ['06', '20012000', '05ff', '05ff', '06', `02012000${DATA}`, '05ff', `03012000${'ff'.repeat(8)}`],
};
const MAP = 'cs=D3,clk=D2,io0=D1,io1=D0';
const WAYS = {
  named: (waveform) => run(probed(waveform, true)),
  unnamed: (waveform) => run(probed(waveform)),
  mapped: (waveform) => run(probed(waveform), { map: MAP }),
  'with --chip': (waveform) => run(probed(waveform), { chip: 'W25Q128FV' }),
  simulated: (waveform) => run(waveform),
};
const boardRules = ({ rules }) => [...new Set(rules.filter((rule) => !rule.startsWith('capture/')))];
const noticeOf = ({ check }) => check.findings.find(({ rule, index }) => index === null && rule.startsWith('bus/'));
const opcodesOf = ({ transactions }) => transactions.map(({ opcode }) => opcode);

const FAULTS = [
  ['bus/select-per-byte', { select: 'per-byte' }],
  ['bus/select-per-byte', { select: 'per-byte', gapNs: 0, mode: 3, idle: 0 }],
  ['bus/select-inverted', { select: 'inverted' }],
  ['bus/select-inverted', { select: 'inverted', mode: 3, byteGapNs: 900 }],
  ['bus/bit-order', { lowBitFirst: true }],
  ['bus/bit-order', { lowBitFirst: true, mode: 3, idle: 0, byteGapNs: 900 }],
  ['bus/clock-phase', { mode: 1 }],
  ['bus/clock-phase', { mode: 1, delayNs: 0, idle: 0 }],
];

describe.each(Object.keys(OTHER_DRIVERS))('in %s', (driver) => {
  const frames = OTHER_DRIVERS[driver];
  test.each([1, 2])("SPI mode %i is found where bits change in the rising edge's own sample", async (mode) => {
    expect(boardRules(await run(probed(spi(frames, { mode, delayNs: 0 }))))).toEqual(['bus/clock-phase']);
  });
});

test.each([1, 0])('swapped lines are found by Write Enable and a poll, with the line at %i', async (idle) => {
  const swapped = spi(OTHER_DRIVERS['a write'], { idle }).rename({ MOSI: 'MISO', MISO: 'MOSI' });
  expect(boardRules(await run(probed(swapped, true)))).toEqual(['bus/data-swapped']);
});

test('the low bit first is found though the chip answers 5Ah, which is its own mirror image', async () => {
  // Mirrored, so that "SFDP" is on the wire.
  const frames = ['9f000000000000', '0500', [`5a${'00'.repeat(8)}`, 'ffffffffffca62220a']];
  expect(boardRules(await run(probed(spi(frames, { lowBitFirst: true }), true)))).toEqual(['bus/bit-order']);
});

test('a header that reads alike at both edges is no wrong phase, whatever the filler does', async () => {
  const drawn = bus({ idle: '1111' }).fastRead(0, 'ffffffffff', { extraClocks: 1 }).draw();
  const riseNs = drawn.frames[0].risesNs[40];
  // Both lanes dip over the first rising edge of the data, and are high again at the falling one.
  const dipped = ({ name, changes }) =>
    name === 'IO0' || name === 'IO1'
      ? { name, changes: [...changes.filter(([at]) => at < riseNs - 20), [riseNs - 20, '0'], [riseNs + 10, '1']] }
      : { name, changes };
  const result = await run(new Waveform(drawn.wires.map(dipped), drawn.endNs));
  expect([opcodesOf(result), noticeOf(result)]).toEqual([[0x0b], undefined]);
});

describe('a /CS that rises between the header and the data', () => {
  const SPLIT = ['9f', '000000', '05', '00', '03001000', '00'.repeat(8)];

  test.each(['named', 'unnamed'])('is found, %s', async (way) => {
    const result = await WAYS[way](spi(SPLIT));
    expect(boardRules(result)).toEqual(['bus/select-per-byte']);
    expect(noticeOf(result).message).toMatch(/rises inside commands.*Read Data \(03h\) at 001000h/);
  });

  test('is no fault of the host where one read is only given up', async () => {
    expect(noticeOf(await run(probed(spi([...START.slice(1), '03002000', START[2]]))))).toBeUndefined();
  });
});

describe('a dead chip', () => {
  test('is found by a write that shows neither in BUSY nor in the data, with the line low', async () => {
    const result = await run(probed(spi(OTHER_DRIVERS['a write'], { idle: 0 }), true));
    expect(result.check.causes.map(({ rule }) => rule)).toEqual(['protocol/no-response']);
  });

  test('is found among unnamed spare channels, and leaves nothing in the image', async () => {
    const result = await run(probed(spi(MUTE, { idle: 0 }).channel('WP', '1').channel('HOLD', '1')));
    expect(result.check.causes.map(({ rule }) => rule)).toEqual(['protocol/no-response']);
    expect(result.memory.ranges('after')).toEqual([]);
  });

  test('may lack /CS only where that was not probed', async () => {
    const fixOf = async (waveform) => (await run(probed(waveform))).check.causes[0].fix;
    expect(await fixOf(spi(MUTE).drop('CS'))).toContain('/CS falls');
    expect(await fixOf(spi(MUTE))).not.toContain('/CS');
  });
});

test('a /CS that is tied low is found by one unanswered 9Fh', async () => {
  expect(boardRules(await run(probed(spi(['9f000000'], { select: 'low' }), true)))).toEqual(['bus/select-stuck']);
});

describe.each(FAULTS)('%s, drawn with %j,', (rule, options) => {
  test.each(Object.keys(WAYS))('is the only fault, %s', async (way) => {
    const result = await WAYS[way](spi(MUTE, options));
    expect(boardRules(result)).toEqual([rule]);
    expect(noticeOf(result)).toMatchObject({ severity: 'error', message: expect.stringContaining('JEDEC ID (9Fh)') });
  });

  test.each(Object.keys(OTHER_DRIVERS))('is found in %s', async (driver) => {
    const result = await run(probed(spi(OTHER_DRIVERS[driver], { ...options, delayNs: 25 })));
    expect(boardRules(result)).toEqual([rule]);
  });
});

describe.each(FAULTS.filter((_, each) => each % 2 === 0))('%s', (rule, options) => {
  test('is found among spare channels, a busy LED and a crystal', async () => {
    const waveform = spi(MUTE, options)
      .channel('WP', '1')
      .channel('spare', '0')
      .square('LED', 17_300)
      .square('XTAL', 125);
    expect(boardRules(await run(probed(waveform)))).toEqual([rule]);
  });

  test('is found on a quad bus, at four samples a clock', async () => {
    const quad = spi(MUTE, options).rename({ MOSI: 'IO0', MISO: 'IO1' }).channel('IO2', '1').channel('IO3', '1');
    expect(boardRules(await run(probed(quad, true, 20e6)))).toEqual([rule]);
  });

  test('is only likely where IO1 was not captured', async () => {
    expect(noticeOf(await run(probed(spi(MUTE, options).drop('MISO'))))).toMatchObject({ rule, severity: 'warning' });
  });

  test('is found where the capture begins inside a frame', async () => {
    expect(boardRules(await run(probed(spi([...MUTE, ...MUTE], options).cut(1900))))).toEqual([rule]);
  });
});

describe('the healthy twin', () => {
  const TWINS = [{}, { mode: 3 }, { byteGapNs: 900 }, { gapNs: 0 }, { delayNs: 0 }, { delayNs: 75 }];
  test.each(Object.keys(WAYS).flatMap((way) => TWINS.map((options) => [way, options])))(
    'raises nothing, %s, drawn with %j',
    async (way, options) => {
      const result = await WAYS[way](spi(START, { gapNs: 40_000, ...options }));
      expect(result.rules.filter((rule) => rule !== 'timing/tRES1')).toEqual([]);
      expect(opcodesOf(result)).toEqual([0xab, 0x9f, 0x05, 0x06, 0x05, 0x03]);
    },
  );

  test.each(Object.keys(OTHER_DRIVERS))('of %s has no fault of the host when the chip is dead', async (driver) => {
    for (const options of [{}, { mode: 3, byteGapNs: 900 }, { idle: 0 }])
      expect(noticeOf(await run(probed(spi(OTHER_DRIVERS[driver], options))))).toBeUndefined();
  });
});

describe('a transaction shows what the chip received, and its finding what the host meant:', () => {
  const meant = ({ transactions }, index) => transactions[index].findings[0].message;

  test('low bit first', async () => {
    const result = await run(probed(spi(MUTE, { lowBitFirst: true })));
    expect(opcodesOf(result)).toEqual([0xd5, 0xf9, 0xa0, 0x60, 0xa0, 0xc0]);
    expect(meant(result, 5)).toContain('Read Data (03h) at 001000h');
    expect(noticeOf(result).message).toContain('06h as 60h, an erase');
  });

  test('a clock late', async () => {
    const result = await run(probed(spi(['9f000000', '0500', '0300100000'], { mode: 1 })));
    expect(opcodesOf(result)).toEqual([0x4f, 0x02, 0x01]);
    expect(meant(result, 1)).toContain('(05h)');
    expect(noticeOf(result).message).toContain('mode 1');
  });

  test('a byte at a time', async () => {
    const result = await run(probed(spi(['9f000000', '0305060700'], { select: 'per-byte' })));
    expect(opcodesOf(result)).toEqual([0x9f, 0, 0, 0, 3, 5, 6, 7, 0]);
    expect(meant(result, 6)).toContain('part of Read Data (03h) at 050607h');
  });

  test('nothing at all', async () => {
    const result = await run(probed(spi(MUTE, { select: 'inverted' })));
    expect(new Set(result.transactions.map(({ clocks }) => clocks))).toEqual(new Set([0]));
    expect(meant(result, 1)).toContain('JEDEC ID (9Fh)');
  });

  test('to the end of a long capture', async () => {
    const reads = Array.from({ length: 1200 }, (_, n) => `03${n.toString(16).padStart(6, '0')}00000000`);
    const result = await run(probed(spi(reads, { lowBitFirst: true })));
    expect(meant(result, 1199)).toContain('at 0004AFh');
  });
});

describe('a fault that begins after a healthy boot', () => {
  const afterBoot = (...parts) =>
    parts.reduce(
      (before, part) => {
        const changes = (name) => [
          ...before.changes(name),
          ...part.changes(name).map(([atNs, level]) => [atNs + before.endNs, level]),
        ];
        const wires = before.names.map((name) => ({ name, changes: settle(changes(name)) }));
        return new Waveform(wires, before.endNs + part.endNs);
      },
      spi(START.slice(1)),
    );

  test.each([
    ['bus/select-per-byte', { select: 'per-byte' }],
    ['bus/bit-order', { lowBitFirst: true }],
    ['bus/clock-phase', { mode: 1 }],
    ['bus/select-stuck', { select: 'falls' }],
  ])('is %s from there on', async (rule, options) => {
    const result = await run(probed(afterBoot(spi(MUTE.slice(1), options))));
    expect(boardRules(result)).toEqual([rule]);
    expect(result.transactions.findIndex(({ findings }) => findings.length > 0)).toBe(5);
    expect(noticeOf(result).message).toContain('works at first');
  });

  test('is none where the chip only falls silent', async () => {
    expect(noticeOf(await run(probed(afterBoot(spi([...MUTE.slice(1), 'f9000000'])))))).toBeUndefined();
  });
});

test.each([
  [
    'rises before the first command',
    [
      [0, '0'],
      [500, '1'],
    ],
  ],
  [
    'falls before it',
    [
      [0, '1'],
      [500, '0'],
    ],
  ],
  [
    'is high for all commands',
    [
      [0, '0'],
      [500, '1'],
      [69_000, '0'],
    ],
  ],
])('a signal that %s is not taken for a faulty /CS of a dead chip', async (_, changes) => {
  const result = await run(probed(spi(['9f000000', '9f000000', '0500', '9f000000']).channel('POWER', changes)));
  expect(boardRules(result)).toEqual(['protocol/no-response']);
});

describe('a /CS that keeps still', () => {
  test.each(['named', 'mapped', 'simulated'])('is stuck where it is low, %s', async (way) => {
    for (const options of [{}, { mode: 3, byteGapNs: 900 }, { select: 'falls' }]) {
      const result = await WAYS[way](spi(MUTE, { select: 'low', ...options }));
      expect(boardRules(result)).toEqual(['bus/select-stuck']);
      expect(noticeOf(result).message).toContain('JEDEC ID (9Fh), Read Status Register-1 (05h)');
    }
  });

  test.each([
    ['low', 'bus/select-stuck'],
    ['high', 'bus/select-inverted'],
  ])('is found in a long capture where it is %s', async (select, rule) => {
    const retries = Array(1200).fill(['9f000000', '0500']).flat();
    expect(boardRules(await run(probed(spi(retries, { select }), true)))).toEqual([rule]);
  });

  test('is known without a name by falling before the first clock, and the first command is answered', async () => {
    const result = await run(probed(spi([START[1], ...MUTE.slice(2)], { select: 'falls' })));
    expect(boardRules(result)).toEqual(['bus/select-stuck']);
  });

  test.each([
    ['its ID', ['9f000000', 'ffef4018'], (bytes) => 'ef4018'.repeat(bytes).slice(0, 2 * bytes)],
    ['data', ['0300000000000000', 'ffffffff5a17c3e9'], (bytes) => DATA.repeat(2).slice(0, 2 * bytes)],
  ])('is stuck where the chip goes on sending %s through the commands that follow', async (_, first, endless) => {
    const frames = [first, ...MUTE.slice(1).map((sent) => [sent, endless(sent.length / 2)])];
    const { check } = await run(probed(spi(frames, { select: 'falls' }), true));
    expect(check.causes.map(({ rule }) => rule)).toEqual(['bus/select-stuck']);
  });

  test('is not stuck in a read that the capture cuts short, whatever the host sends meanwhile', async () => {
    const read = ['030010007c9f00000005000620001000', `ffffffff${DATA}${DATA}`];
    const waveform = spi([read], { select: 'falls', byteGapNs: 900 });
    expect(noticeOf(await run(probed(waveform, true), { map: 'cs=CS,clk=CLK' }))).toBeUndefined();
  });

  test('leaves the host clocking a deselected chip where it is high', async () => {
    const result = await run(probed(spi(MUTE, { select: 'high' }), true));
    expect(noticeOf(result)).toMatchObject({
      rule: 'bus/select-inverted',
      message: expect.stringContaining('never falls'),
    });
  });

  test.each(['low', 'high', 'inverted'])(
    'is no fault of the board where the chip answers all the same (%s)',
    async (select) => {
      const result = await run(probed(spi(START, { select }), true)).catch(() => null);
      expect(result ? boardRules(result) : []).toEqual([]);
    },
  );

  test('is not stuck in a program that the capture cuts short, whatever its data spells', async () => {
    const waveform = spi(['0200100005000605009f000000'], { select: 'falls', byteGapNs: 900 });
    expect(noticeOf(await run(probed(waveform, true), { map: 'cs=CS,clk=CLK' }))).toBeUndefined();
  });
});

describe('commands on the line named as the output', () => {
  const crossed = (frames, options) => spi(frames, options).rename({ MOSI: 'MISO', MISO: 'MOSI' });

  test.each([0, 1])('are swapped data lines where nothing answers, with the input at %i', async (idle) => {
    const result = await run(probed(crossed(MUTE, { idle }), true));
    expect([...new Set(result.rules)]).toEqual(['bus/data-swapped']);
    expect(new Set(opcodesOf(result))).toEqual(new Set([idle * 0xff]));
    expect(result.transactions[1].findings[0].message).toContain('JEDEC ID (9Fh)');
  });

  test('are so too where --map names the lines', async () => {
    const result = await run(probed(spi(MUTE)), { map: 'cs=D3,clk=D2,io0=D0,io1=D1' });
    expect(boardRules(result)).toEqual(['bus/data-swapped']);
  });

  test('are only swapped probes where the chip answers', async () => {
    expect((await run(probed(crossed(START), true))).rules).toEqual(['capture/remapped']);
  });

  test('may also be swapped probes on a blank chip, where the host only reads', async () => {
    const result = await run(probed(crossed(OTHER_DRIVERS['a boot ROM']), true));
    expect(noticeOf(result)).toMatchObject({ rule: 'bus/data-swapped', message: expect.stringContaining('blank') });
  });
});
