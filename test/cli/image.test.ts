import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { bus, vcd } from '../support/waveform/index.js';
import { flashtrace, session } from './command.js';

function setUp(traffic = session()) {
  const path = temporaryFolder();
  const capture = path('capture.vcd', vcd(traffic));
  return { path, capture, image: (...args: string[]) => flashtrace(['image', capture, ...args]) };
}

test('the image is as long as the chip, with the content after the capture', async () => {
  const { path, image } = setUp();
  const { status, stdout } = await image('-o', path('flash.bin'), '--ranges', path('ranges.json'));
  const expected = Buffer.alloc(16 << 20, 0xff);
  expected.write('deadbeef', 0x1000, 'hex');
  expected.write('cafe', 0x2000, 'hex');
  expect(status).toBe(0);
  expect(readFileSync(path('flash.bin')).equals(expected)).toBe(true);
  expect(stdout).toMatch(
    /001000h-001003h +4 +programmed\n +001004h-001FFFh +4,092 +erased\n +002000h-002001h +2 +read/,
  );
  expect(JSON.parse(readFileSync(path('ranges.json'), 'utf8'))).toEqual({
    version: 1,
    when: 'after',
    ranges: [
      { start: 0x1000, end: 0x1004, how: 'programmed' },
      { start: 0x1004, end: 0x2000, how: 'erased' },
      { start: 0x2000, end: 0x2002, how: 'read' },
    ],
  });
});

test('for an unknown chip it ends at the last known byte', async () => {
  const { path, image } = setUp(bus().read(2, 'abcd').read(4, '12').read(2, 'abcd'));
  await image('-o', path('flash.bin'));
  expect(readFileSync(path('flash.bin'), 'hex')).toBe('ffffabcd12');
});

test('Intel HEX of the content before can go to standard output, and the report then goes aside', async () => {
  const { stdout, stderr } = await setUp().image('--when', 'before', '--format', 'hex', '-o', '-');
  expect(stdout).toBe(':0410000001020304E2\n:02200000CAFE16\n:00000001FF\n');
  expect(stderr).toContain('6 bytes in 2 ranges');
});

test.each([
  ['cafe00', '0x2000', 0, /No difference.* 2 bytes compared\n.*other 1 byte/],
  ['deadbe00ff', '1000h', 1, /1 of the 5 bytes[\s\S]*001003h-001003h +1 +ef +00\n/],
  ['00', '4100', 1, /001004h-001004h +1 +ff +00\n/],
  ['ffff', '0', 2, /nothing was compared.*--offset/],
])('--compare %s at %s exits with %d', async (content, offset, expected, message) => {
  const { path, image } = setUp();
  const { status, stdout, stderr } = await image(
    '--compare',
    path('firmware.bin', Buffer.from(content, 'hex')),
    '--offset',
    offset,
  );
  expect(status).toBe(expected);
  expect(stdout + stderr).toMatch(message);
});

test('a wrong call writes nothing', async () => {
  const { path, capture, image } = setUp();
  const [out, firmware] = [path('out'), path('firmware.bin', 'precious')];
  for (const [args, message] of [
    [[], 'needs -o FILE'],
    [['-o', out, '--offset', '1'], '--compare'],
    [['-o', out, '--compare', firmware, '--offset', '001000'], '0x1000'],
    [['-o', out, '--ranges', out], 'same file'],
    [['-o', out, '--ranges', capture], "won't overwrite"],
    [['-o', firmware, '--compare', firmware], "won't overwrite"],
    [['-o', out, '--compare', path('missing')], "can't read"],
    [['-o', out, '--compare', path('empty', '')], 'is empty'],
    [['-o', out, '--compare', path('a.hex', ':00000001FF\n')], 'Intel HEX'],
  ]) {
    expect(await image(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  }
  expect(existsSync(out)).toBe(false);
  expect(readFileSync(firmware, 'utf8')).toBe('precious');
});
