import { describe, expect, it } from 'vitest';
import { board, DL, DV, erased, play, Q64, Q128, R64, TD } from '../support/session.js';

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
const BOYA = `${MBIT_64}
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
  [TD, BOYA, 0x7ff],
  [Q128, MBIT_128, 0xfff],
  [DV, MBIT_8, 0xff],
  [DL, MBIT_8, 0xff],
])('%s', (chip, table, top) => {
  it.each([0, 1])('refuses an erase just inside each row, and takes one just outside, with CMP = %i', async (cmp) => {
    const b = board();
    if (chip === Q128 || chip === R64) b.readStatus(0x60, { register: 3 });
    const expected = [];
    for (let bits = 0; bits < 32; bits++) {
      const range = lookUp(table, bits, cmp);
      b.writeDisable()
        .volatileWriteEnable()
        .writeStatus([bits << 2, (cmp << 6) | 0x02]);
      const edges = range ? [range[0] - 1, ...range, range[1] + 1] : [0, top];
      for (const sector of new Set(edges.filter((each) => each >= 0 && each <= top))) {
        if (range && sector >= range[0] && sector <= range[1]) {
          expected.push(`${b.frames.length + 1} protected error`);
          b.writeEnable().erase(sector << 12);
        } else erased(b, sector << 12, {}, bits << 2);
      }
    }
    expect((await play(chip, b)).found).toEqual(expected);
    expect(expected.length).toBeGreaterThan(30);
  });
});
