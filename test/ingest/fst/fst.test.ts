import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openCapture } from '../../../src/ingest/open.js';
import { temporaryFolder } from '../../support/folder.js';
import { fstHierarchy, fstOf } from '../../support/waveform/fst.js';
import { pieces, read, refusal } from '../fixtures.js';
import { busyDump, content, vcdOf } from './dumps.js';

const BUSY = busyDump(300);
const HEADER_BYTES = 330;
const wire = (steps, more = {}) => ({
  variables: [{ name: 'cs' }],
  steps: steps.map(([tick, level]) => [tick, level ? [[0, level]] : []]),
  ...more,
});
const PULSE = wire([[0, '1'], [10, '0'], [30, '1'], [50]]);
const PULSE_ROWS = [
  [0, '1'],
  [10, '0'],
  [30, '1'],
];

function patched(file, offset, hex) {
  const copy = Buffer.from(file);
  copy.write(hex, offset, 'hex');
  return copy;
}
const firstBlockEnd = (file) => HEADER_BYTES + 1 + Number(file.readBigUInt64BE(HEADER_BYTES + 1));

describe('values', () => {
  test('a wire', async () => {
    expect(await read(fstOf(PULSE))).toMatchObject({
      format: 'fst',
      channels: ['0:cs'],
      rows: PULSE_ROWS,
      endNs: 50,
      timeBase: { origin: 'simulator', periodNs: null, tickNs: 1 },
      notices: [],
      progress: 1,
    });
  });

  test("VHDL's nine, as a bit and in a vector", async () => {
    const steps = [...'0u1xlzhw0-'].map((level, n) => [
      n,
      [
        [0, level],
        [1, `1${level.toUpperCase()}`],
      ],
    ]);
    const { rows } = await read(fstOf({ variables: [{ name: 'a' }, { name: 'v[0:1]', width: 2 }], steps }));
    expect(rows).toEqual([...'0x1x0z1x0x'].map((level, n) => [n, `${level}1${level}`]));
  });

  test("a vector's first digit is its left index, across banks", async () => {
    const variables = [
      { name: 'pad [12:0]', width: 13 },
      { name: 'v [9:0]', width: 10 },
    ];
    const { channels, rows } = await read(fstOf({ variables, steps: [[0, [[1, '1100010110']]]] }));
    expect([channels[13], channels[22]]).toEqual(['13:v[0]', '22:v[9]']);
    expect(rows).toEqual([[0, `${'x'.repeat(13)}0110100011`]]);
  });

  test('the last of several changes at one time counts, even in the next block', async () => {
    const steps = [
      [
        0,
        [
          [0, '0'],
          [0, '1'],
        ],
      ],
      [5, [[0, '0']]],
      [5, [[0, '1']]],
      [9, [[0, '0']]],
    ];
    const { rows, rowCount } = await read(fstOf({ ...PULSE, steps }, { blockSteps: 2 }));
    expect([rows, rowCount]).toEqual([
      [
        [0, '1'],
        [9, '0'],
      ],
      2,
    ]);
  });

  test('values set before the first time are those of time 0', async () => {
    expect((await read(fstOf(wire([[20, '0']], { opening: '1' })))).rows).toEqual([
      [0, '1'],
      [20, '0'],
    ]);
    expect((await read(fstOf(wire([[0], [20, '0']], { opening: '1' })))).rows).toEqual([
      [0, '1'],
      [20, '0'],
    ]);
  });

  test('all is unknown from $dumpoff', async () => {
    const dump = wire([[0, '1'], [10], [30, '1']], {
      blackouts: [
        [0, true],
        [10, false],
        [30, true],
      ],
    });
    expect((await read(fstOf(dump))).rows).toEqual([
      [0, '1'],
      [10, 'x'],
      [30, '1'],
    ]);
  });

  test("a converted analyzer's capture stays one, unless a nameless writer leaves a wire undriven", async () => {
    const comment = 'Acquisition with 1/8 channels at 25 MHz';
    const timeBase = async (dump) => (await read(fstOf(dump))).timeBase;
    expect(await timeBase({ ...PULSE, version: 'libsigrok 0.5.2', comment })).toEqual({
      origin: 'analyzer',
      periodNs: 40,
      tickNs: 1,
    });
    expect((await timeBase({ ...PULSE, version: 'fstWriter' })).origin).toBe('analyzer');
    expect((await timeBase(wire([[0, 'z']], { version: 'fstWriter' }))).origin).toBe('simulator');
  });
});

describe('times', () => {
  test('take the timescale and the time zero', async () => {
    const { rows, endNs } = await read(fstOf({ ...PULSE, exponent: -10, timezero: -20 }));
    expect([rows.map(([timeNs]) => timeNs), endNs]).toEqual([[-2, -1, 1], 3]);
  });

  test('stay exact beyond 2^53 femtoseconds', async () => {
    const steps = Array.from({ length: 1001 }, (_, n) => [1000n * 10n ** 15n + BigInt(n) * 1_000_001n, String(n & 1)]);
    const { rows } = await read(fstOf(wire(steps, { exponent: -15 })));
    expect(rows.at(-1)).toEqual([1e12 + 1000.001, '0']);
  });

  test('may be more than are unpacked at once, with a change that waits for all of them', async () => {
    const count = 230_000;
    const steps = Array.from({ length: count }, (_, n) => [
      n * 2 ** 30,
      n % 70_000 === 0 ? String((n / 70_000) & 1) : '',
    ]);
    const { rows, endNs } = await read(fstOf(wire(steps)));
    expect(rows).toEqual([0, 1, 2, 3].map((n) => [n * 70_000 * 2 ** 30, String(n & 1)]));
    expect(endNs).toBe((count - 1) * 2 ** 30);
  }, 30_000);

  test('must not run backwards', async () => {
    for (const blockSteps of [1, 2]) {
      const file = fstOf(
        wire([
          [30, '1'],
          [10, '0'],
        ]),
        { blockSteps },
      );
      expect(await refusal(file)).toMatch(/block at byte \d+ .*backwards by 20 ns, from 30 ns to 10 ns/);
    }
  });
});

describe('gives the capture that the same VCD does', () => {
  test.each([
    { pack: 'zlib' },
    { pack: 'lz4', hierarchy: 'lz4' },
    { pack: 'lz4', hierarchy: 'double-lz4', blockSteps: 70 },
    { pack: 'fastlz', blockType: 5 },
    { pack: 'fastlz', blockType: 1, blockSteps: 1 },
    { hierarchyFirst: true },
    { wrapped: true },
  ])('%o', async (options) => {
    const expected = await content(vcdOf(BUSY));
    expect(expected.rows).toHaveLength(300);
    expect(await content(fstOf(BUSY, options))).toEqual(expected);
  });

  test.each([false, true])('piped or gzipped, with a wrapper: %s', async (wrapped) => {
    const file = fstOf(PULSE, { wrapped });
    for (const input of [pieces(file, 1), pieces(file, 400), gzipSync(file)]) {
      expect((await read(input)).rows).toEqual(PULSE_ROWS);
    }
  });

  test('in blocks of bounded size, with progress', async () => {
    const steps = Array.from({ length: 50_000 }, (_, n) => [n, String(n & 1)]);
    const { capture, progress } = await openCapture(fstOf(wire(steps)));
    const seen = [];
    for await (const { count } of capture.blocks) seen.push([count, progress()]);
    expect(seen.map(([count]) => count)).toEqual([16_384, 16_384, 16_384, 848]);
    expect(seen[0][1]).toBeLessThan(seen[1][1]);
  });
});

describe('a file that is not whole', () => {
  const unclosed = fstOf(PULSE, { unclosed: true, blockSteps: 2 });

  test('is read with the names that a killed simulation left beside it', async () => {
    const path = temporaryFolder();
    path('sim.fst.hier', fstHierarchy(PULSE));
    for (const file of [path('sim.fst', unclosed), path('sim.fst.gz', gzipSync(unclosed))]) {
      const { channels, rows, notices } = await read(file);
      expect([channels, rows]).toEqual([['0:cs'], PULSE_ROWS]);
      expect(notices).toMatchObject([
        { rule: 'capture/truncated', at_ns: 50, message: expect.stringMatching(/never closed/) },
      ]);
    }
  });

  test('says where those names should be', async () => {
    expect(await refusal(temporaryFolder()('sim.fst', unclosed))).toMatch(/never closed.*Put that at .*sim\.fst\.hier/);
    expect(await refusal(unclosed)).toMatch(/\.hier file.*by its path/);
  });

  test("refuses another design's names", async () => {
    const path = temporaryFolder();
    path('sim.fst.hier', fstHierarchy({ variables: [{ name: 'dq', width: 4 }] }));
    expect(await refusal(path('sim.fst', unclosed))).toMatch(/don't fit the declared signals/);
  });

  test('says how to keep the changes that were never written', async () => {
    expect(await refusal(fstOf({ ...PULSE, steps: [] }, { unclosed: true, blockSteps: 1 }))).toMatch(
      /no changes.*\$dumpflush/,
    );
  });

  test.each([{}, { wrapped: true }, { hierarchyFirst: true }])(
    'never passes for whole, wherever it is cut: %o',
    async (options) => {
      const file = fstOf(PULSE, { ...options, blockSteps: 2 });
      let readCount = 0;
      for (let size = 9; size < file.length; size += size < 320 ? 13 : 1) {
        const result = await read(file.subarray(0, size)).catch((error) => error);
        if (result instanceof Error) expect(result.message).toMatch(/Copy it again/);
        else {
          expect(result).toMatchObject({
            rows: PULSE_ROWS.slice(0, 2),
            endNs: 10,
            notices: [{ rule: 'capture/truncated' }],
          });
          readCount++;
        }
      }
      expect(readCount > 0).toBe(options.hierarchyFirst === true);
    },
  );
});

describe('refuses', () => {
  const file = fstOf(BUSY, { pack: 'lz4', hierarchyFirst: true });
  const small = fstOf(PULSE);
  const hierarchyAt = firstBlockEnd(file);
  const declaring = (variables) => fstOf({ variables, steps: [[0, []]] });

  test.each([
    ['a wrong mark', patched(file, 25, '00'), /damaged in its header/],
    ['a wrong tick', patched(file, 73, '40'), /a tick can't be 1e64 s/],
    ['an unknown block', patched(file, HEADER_BYTES, '09'), /byte 330 of the FST is of type 9.*fst2vcd/],
    ['a block with no length', patched(file, HEADER_BYTES + 1, '00'.repeat(8)), /byte 330: it is shorter/],
    [
      'declarations that would unpack to a terabyte',
      patched(file, hierarchyAt + 9, '0000010000000000'),
      /limit of 64 MiB/,
    ],
    ['a change after the last time', patched(small, firstBlockEnd(small) - 1, '02'), /after its last time|more times/],
    ['a value that is no level', fstOf(wire([[0, '?']])), /no logic level/],
    ['an alias of nothing', declaring([{ name: 'a' }, { name: 'b', aliasOf: 4 }]), /another name of none/],
    ['$dumpports', declaring([{ name: 'a', type: 'port', width: 5 }]), /extended FST.*\$dumpvars/],
    ['only reals', declaring([{ name: 'v', type: 'real' }]), /FST holds only analog/],
    ['scopes without end', declaring([{ name: `${'s.'.repeat(257)}a` }]), /deeper than the limit of 256/],
  ])('%s', async (_, input, message) => {
    expect(await refusal(input)).toMatch(message);
  });

  test('changes that would unpack to 4 GiB, before it makes room for them', async () => {
    const plain = fstOf(wire(Array.from({ length: 20 }, (_, n) => [n, String(n & 1)])));
    const sizeAt = plain.indexOf('Z\0', HEADER_BYTES + 33) + 1;
    expect(await refusal(patched(plain, sizeAt, 'ffffffff0f'))).toMatch(/more than the limit of 256 MiB/);
  });

  test('an endless stream by its header', async () => {
    async function* endless() {
      yield patched(file, 25, '00');
      for (;;) yield Buffer.alloc(4096);
    }
    expect(await refusal(endless())).toMatch(/damaged in its header/);
  });
});
