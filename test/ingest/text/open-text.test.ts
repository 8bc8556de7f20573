import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CaptureError } from '../../../src/errors.js';
import { openText } from '../../../src/ingest/text/open-text.js';
import { chunksOf, lines, read } from './read.js';
import { SAMPLES } from './samples.js';

const RATE = { sampleRateHz: 1e8 };
const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 LE with no mark': utf16,
  'UTF-16 BE with no mark': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'CR CR LF': (text) => text.replaceAll('\n', '\r\r\n'),
  'empty lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'a title': (text) => `Boot trace\n${text}`,
  'a DOS end mark': (text) => `${text}\x1a`,
};

describe.each(Object.entries(SAMPLES))('%s', (_, text) => {
  it('reads the same in any encoding, with any line end, in chunks of any size', async () => {
    const clean = await read(text, RATE);
    expect(clean.rows.length).toBeGreaterThan(1);
    expect(clean.notices).toEqual([]);
    for (const [name, save] of Object.entries(SAVED_AS)) {
      for (const chunkSize of [1, 7, 4096]) expect(await read(save(text), { ...RATE, chunkSize }), name).toEqual(clean);
    }
  });

  it('survives mutations', async () => {
    const piece = fc.oneof(
      fc.constantFrom('', '\n', ' ', ',', '"', '-', 'e', '9999999999', '$end', '#', '\0', 'x'),
      fc.string({ maxLength: 3, unit: 'binary' }),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(edits, async (list) => {
      const file = list.reduce((sofar, [at, gone, put]) => sofar.slice(0, at) + put + sofar.slice(at + gone), text);
      const outcome = (chunkSize) =>
        read(file, { ...RATE, chunkSize }).catch((error) => {
          expect(error).toBeInstanceOf(CaptureError);
          return error.message;
        });
      const whole = await outcome(4096);
      expect(await outcome(5)).toEqual(whole);
      const timesNs = whole.rows?.map(Number.parseFloat) ?? [];
      expect(timesNs.every((timeNs, at) => Number.isFinite(timeNs) && !(timeNs < timesNs[at - 1]))).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('a file that is cut short', () => {
  const { simulatorVcd, logic2, isoTimes, logic1Word, dsview, sigrokCsv, ila } = SAMPLES;

  it.each(Object.entries({ logic2, isoTimes, logic1Word, dsview, sigrokCsv, ila }))(
    '%s gives its whole rows and a warning',
    async (_, text) => {
      const { rows } = await read(text, RATE);
      const lastLine = text.lastIndexOf('\n', text.length - 2) + 1;
      for (let end = lastLine + 1; end < text.length - 1; end++) {
        const cut = await read(text.slice(0, end), RATE);
        expect([cut.rows, cut.notices], text.slice(lastLine, end)).toEqual([
          rows.slice(0, -1),
          ['warning capture/truncated'],
        ]);
      }
      expect(await read(text.trimEnd(), RATE)).toMatchObject({ rows, notices: [] });
    },
  );

  it('is still known after an editor has closed its last line', async () => {
    const { rows } = await read(logic2);
    expect(await read(`${logic2}0.0000\n`)).toMatchObject({ rows, notices: ['warning capture/truncated'] });
  });

  it('never makes a row that the whole VCD lacks', async () => {
    const { rows } = await read(simulatorVcd);
    for (let end = simulatorVcd.indexOf('#150'); end < simulatorVcd.length; end++) {
      const cut = await read(simulatorVcd.slice(0, end));
      expect(cut.rows).toEqual(rows.slice(0, cut.rows.length));
    }
  });

  it.each(['#130', 'b1x', 'b1x01 ', 'b1x01 !', '1abc', '$comm', '$comment x ', '$dumpall 1! ', '\0\0\0'])(
    'warns of a VCD that ends in %j',
    async (tail) => {
      expect((await read(simulatorVcd + tail)).notices).toEqual(['warning capture/truncated']);
    },
  );

  it('takes a whole last word with no line break', async () => {
    expect(await read(`${simulatorVcd}#15000 0abcdefg`)).toMatchObject({ notices: [], endNs: 150, rowCount: 7 });
  });

  it('is refused if it ends before its first row', async () => {
    await expect(read(simulatorVcd.slice(0, 100))).rejects.toThrow(/line 2: .*cut short/);
    await expect(read('Time [s],CS,CLK\n0.000')).rejects.toThrow(/cut short/);
    await expect(read('Time [s],CS,CLK\n0.000,1')).rejects.toThrow(/cut short/);
  });
});

describe('openText', () => {
  it.each(['', '\ufeff', ' \r\n\n'])('refuses %j as empty', async (text) => {
    await expect(read(text)).rejects.toThrow(/empty/);
  });

  it.each([
    ['binary data', Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0])],
    ['an erased flash image', Buffer.alloc(1 << 21, 0xff)],
    ['prose', 'Dear reader,\nthis is no table.\n'],
    ['endless prose', 'more words\n'.repeat(2000)],
  ])('refuses %s, and lists the formats', async (_, file) => {
    await expect(read(file)).rejects.toThrow(/not a capture.*VCD.*Saleae/);
  });

  it.each([SAMPLES.logic2, SAMPLES.sigrokVcd])('refuses an endless line', async (text) => {
    async function* endless() {
      yield Buffer.from(text);
      for (;;) yield Buffer.alloc(1 << 16, '1');
    }
    const walk = async () => {
      for await (const block of (await openText(endless(), {})).blocks) expect(block.count).toBeGreaterThan(0);
    };
    await expect(walk()).rejects.toThrow(new RegExp(`line ${text.split('\n').length}: .*limit of 1 MiB`));
  });

  it.each([SAMPLES.logic2, SAMPLES.sigrokVcd])(
    'gives rows while the input is open, and closes it when left',
    async (text) => {
      let isClosed = false;
      async function* live() {
        try {
          yield Buffer.from(text);
          await new Promise(() => {});
        } finally {
          isClosed = true;
        }
      }
      for await (const block of (await openText(live(), {})).blocks) {
        expect(block.count).toBeGreaterThan(3);
        break;
      }
      expect(isClosed).toBe(true);
    },
  );

  it('hands over the rows before a fault', async () => {
    const capture = await openText(chunksOf(lines('Time [ns],A', '0,1', '5,0', '3,1')), {});
    const blocks = capture.blocks[Symbol.asyncIterator]();
    expect((await blocks.next()).value.count).toBe(2);
    await expect(blocks.next()).rejects.toThrow(/line 4: time runs backwards/);
  });

  it('stops when aborted', async () => {
    await expect(read(SAMPLES.logic2, { signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
  });
});
