import { describe, expect, it } from 'vitest';
import { board, DL, DV, erased, play, Q64, Q128, R64, statusRead, TD } from '../support/session.js';

// The datasheets' rows: S6-S2, then what is protected with CMP = 0 and with CMP = 1, as first and last 4 KiB sector.
const MBIT_64 = `
  xx000 none    000-7ff | xx111 000-7ff none
  00001 7e0-7ff 000-7df | 01001 000-01f 020-7ff
  00010 7c0-7ff 000-7bf | 01010 000-03f 040-7ff
  00011 780-7ff 000-77f | 01011 000-07f 080-7ff
  00100 700-7ff 000-6ff | 01100 000-0ff 100-7ff
  00101 600-7ff 000-5ff | 01101 000-1ff 200-7ff
  00110 400-7ff 000-3ff | 01110 000-3ff 400-7ff
  10001 7ff-7ff 000-7fe | 11001 000-000 001-7ff
  10010 7fe-7ff 000-7fd | 11010 000-001 002-7ff
  10011 7fc-7ff 000-7fb | 11011 000-003 004-7ff
  1010x 7f8-7ff 000-7f7 | 1110x 000-007 008-7ff`;
const MBIT_64_WHOLE = `${MBIT_64}
  10110 7f8-7ff 000-7f7 | 11110 000-007 008-7ff`;
const MBIT_128 = `
  xx000 none    000-fff | xx111 000-fff none
  00001 fc0-fff 000-fbf | 01001 000-03f 040-fff
  00010 f80-fff 000-f7f | 01010 000-07f 080-fff
  00011 f00-fff 000-eff | 01011 000-0ff 100-fff
  00100 e00-fff 000-dff | 01100 000-1ff 200-fff
  00101 c00-fff 000-bff | 01101 000-3ff 400-fff
  00110 800-fff 000-7ff | 01110 000-7ff 800-fff
  10001 fff-fff 000-ffe | 11001 000-000 001-fff
  10010 ffe-fff 000-ffd | 11010 000-001 002-fff
  10011 ffc-fff 000-ffb | 11011 000-003 004-fff
  1010x ff8-fff 000-ff7 | 1110x 000-007 008-fff`;
const MBIT_128_WHOLE = `${MBIT_128}
  10110 ff8-fff 000-ff7 | 11110 000-007 008-fff`;
const MBIT_32 = `
  xx000 none    000-3ff | xx111 000-3ff none
  00001 3f0-3ff 000-3ef | 01001 000-00f 010-3ff
  00010 3e0-3ff 000-3df | 01010 000-01f 020-3ff
  00011 3c0-3ff 000-3bf | 01011 000-03f 040-3ff
  00100 380-3ff 000-37f | 01100 000-07f 080-3ff
  00101 300-3ff 000-2ff | 01101 000-0ff 100-3ff
  00110 200-3ff 000-1ff | 01110 000-1ff 200-3ff
  10001 3ff-3ff 000-3fe | 11001 000-000 001-3ff
  10010 3fe-3ff 000-3fd | 11010 000-001 002-3ff
  10011 3fc-3ff 000-3fb | 11011 000-003 004-3ff
  1010x 3f8-3ff 000-3f7 | 1110x 000-007 008-3ff`;
const MBIT_32_WHOLE = `${MBIT_32}
  10110 3f8-3ff 000-3f7 | 11110 000-007 008-3ff`;
const MBIT_16 = `
  xx000 none    000-1ff | xx11x 000-1ff none
  00001 1f0-1ff 000-1ef | 01001 000-00f 010-1ff
  00010 1e0-1ff 000-1df | 01010 000-01f 020-1ff
  00011 1c0-1ff 000-1bf | 01011 000-03f 040-1ff
  00100 180-1ff 000-17f | 01100 000-07f 080-1ff
  00101 100-1ff 000-0ff | 01101 000-0ff 100-1ff
  10001 1ff-1ff 000-1fe | 11001 000-000 001-1ff
  10010 1fe-1ff 000-1fd | 11010 000-001 002-1ff
  10011 1fc-1ff 000-1fb | 11011 000-003 004-1ff
  1010x 1f8-1ff 000-1f7 | 1110x 000-007 008-1ff`;
const MBIT_256 = `
  x0000 none      0000-1fff | x110x 0000-1fff none | x1x1x 0000-1fff none
  00001 1ff0-1fff 0000-1fef | 10001 0000-000f 0010-1fff
  00010 1fe0-1fff 0000-1fdf | 10010 0000-001f 0020-1fff
  00011 1fc0-1fff 0000-1fbf | 10011 0000-003f 0040-1fff
  00100 1f80-1fff 0000-1f7f | 10100 0000-007f 0080-1fff
  00101 1f00-1fff 0000-1eff | 10101 0000-00ff 0100-1fff
  00110 1e00-1fff 0000-1dff | 10110 0000-01ff 0200-1fff
  00111 1c00-1fff 0000-1bff | 10111 0000-03ff 0400-1fff
  01000 1800-1fff 0000-17ff | 11000 0000-07ff 0800-1fff
  01001 1000-1fff 0000-0fff | 11001 0000-0fff 1000-1fff`;
const MBIT_512 = `
  x0000 none      0000-3fff | x1011 0000-3fff none | x11xx 0000-3fff none
  00001 3ff0-3fff 0000-3fef | 10001 0000-000f 0010-3fff
  00010 3fe0-3fff 0000-3fdf | 10010 0000-001f 0020-3fff
  00011 3fc0-3fff 0000-3fbf | 10011 0000-003f 0040-3fff
  00100 3f80-3fff 0000-3f7f | 10100 0000-007f 0080-3fff
  00101 3f00-3fff 0000-3eff | 10101 0000-00ff 0100-3fff
  00110 3e00-3fff 0000-3dff | 10110 0000-01ff 0200-3fff
  00111 3c00-3fff 0000-3bff | 10111 0000-03ff 0400-3fff
  01000 3800-3fff 0000-37ff | 11000 0000-07ff 0800-3fff
  01001 3000-3fff 0000-2fff | 11001 0000-0fff 1000-3fff
  01010 2000-3fff 0000-1fff | 11010 0000-1fff 2000-3fff`;
const MBIT_8 = `
  xx000 none  00-ff | xx111 00-ff none
  00001 f0-ff 00-ef | 01001 00-0f 10-ff
  00010 e0-ff 00-df | 01010 00-1f 20-ff
  00011 c0-ff 00-bf | 01011 00-3f 40-ff
  00100 80-ff 00-7f | 01100 00-7f 80-ff
  10001 ff-ff 00-fe | 11001 00-00 01-ff
  10010 fe-ff 00-fd | 11010 00-01 02-ff
  10011 fc-ff 00-fb | 11011 00-03 04-ff
  10100 f8-ff 00-f7 | 11100 00-07 08-ff`;

/** The first and last protected sector. A setting that the table leaves out is unknown, and so never a finding. */
function lookUp(table, bits, cmp) {
  const rows = table
    .trim()
    .split(/\s*[|\n]\s*/)
    .map((row) => row.split(/ +/));
  const row = rows.find(([pattern]) =>
    new RegExp(pattern.replaceAll('x', '.')).test(bits.toString(2).padStart(5, '0')),
  );
  const cell = row?.[1 + cmp] ?? 'none';
  return cell === 'none' ? null : cell.split('-').map((digits) => Number.parseInt(digits, 16));
}

describe.each([
  [Q64, MBIT_64, 0x7ff],
  [R64, MBIT_64, 0x7ff],
  [TD, MBIT_64_WHOLE, 0x7ff],
  [Q128, MBIT_128, 0xfff],
  [DV, MBIT_8, 0xff],
  [DL, MBIT_8, 0xff],
  ['W25Q16JV', MBIT_16, 0x1ff],
  ['W25Q32JV', MBIT_32, 0x3ff],
  ['W25Q32FV', MBIT_32, 0x3ff],
  ['W25Q64JV', MBIT_64, 0x7ff],
  ['W25Q64JV-DTR', MBIT_64, 0x7ff],
  ['W25Q64FW', MBIT_64, 0x7ff],
  ['W25Q128JV', MBIT_128, 0xfff],
  ['W25Q128JV-DTR', MBIT_128, 0xfff],
  ['W25Q256JV', MBIT_256, 0x1fff],
  ['W25Q256FV', MBIT_256, 0x1fff],
  ['W25Q512JV-DTR', MBIT_512, 0x3fff],
  ['GD25Q16C', MBIT_16, 0x1ff],
  ['GD25Q32E', MBIT_32_WHOLE, 0x3ff],
  ['GD25Q64E', MBIT_64_WHOLE, 0x7ff],
  ['GD25Q128E', MBIT_128_WHOLE, 0xfff],
])('%s', (chip, table, top) => {
  it.each([0, 1])('refuses an erase just inside each row, and takes one just outside, with CMP = %i', async (cmp) => {
    const b = board();
    // WPS = 0, and on the large parts ADS = 1.
    const width = { addressBytes: top > 0xfff ? 4 : 3 };
    if (![Q64, DV, DL, 'GD25Q16C'].includes(chip)) b.readStatus(top > 0xfff ? 0x61 : 0x60, { register: 3 });
    const expected = [];
    for (let bits = 0; bits < 32; bits++) {
      const range = lookUp(table, bits, cmp);
      const [first, second] = [bits << 2, (cmp << 6) | 0x02];
      b.writeDisable().volatileWriteEnable();
      if (/^GD.*E$/.test(chip)) b.writeStatus(first).volatileWriteEnable().writeStatus(second, { register: 2 });
      else b.writeStatus([first, second]);
      statusRead(b, first, second);
      const edges = range ? [range[0] - 1, ...range, range[1] + 1] : [0, top];
      for (const sector of new Set(edges.filter((each) => each >= 0 && each <= top))) {
        if (range && sector >= range[0] && sector <= range[1]) {
          expected.push(`${b.frames.length + 1} protected error`);
          b.writeEnable().erase(sector << 12, width);
        } else erased(b, sector << 12, width, bits << 2);
      }
    }
    expect((await play(chip, b)).found).toEqual(expected);
    expect(expected.length).toBeGreaterThan(30);
  });
});
