import { expect, test } from 'vitest';
import { pieces, read, refusal, zip } from '../fixtures.js';

const RATE = { sampleRateHz: 1e8 };
const CSV = `Sample in Buffer,Sample in Window,TRIGGER,top/cs_n,top/dq[1:0]
Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX
0,0,0,1,2
1,1,1,0,1
`;
const VCD = `$timescale 1ps $end $var reg 1 ! cs_n $end $var reg 1 " _TRIGGER $end $var reg 1 # _WINDOW $end
$enddefinitions $end #0 1! 0" 0# #1 0! 1"
`;
const OWN_FILES = { 'hw_ila_data_1.wcfg': '<wave_config/>', 'hw_ila_data_1.wdb': [0, 1, 2], 'waveform.dmp': '0 1' };
const ARCHIVE = zip({ ...OWN_FILES, 'waveform.vcd': VCD, 'waveform.csv': CSV });

test("Vivado's archive is read by its table, as a file or piped", async () => {
  for (const input of [ARCHIVE, pieces(ARCHIVE, 50)]) {
    expect(await read(input, RATE)).toMatchObject({
      format: 'vivado-ila-csv',
      channels: ['0:top/cs_n', '1:top/dq[0]', '2:top/dq[1]'],
      rows: [
        [0, '101'],
        [10, '010'],
      ],
      progress: 1,
    });
  }
});

test('or by its VCD, if it has no table', async () => {
  const { format, rows } = await read(zip({ ...OWN_FILES, 'waveform.vcd': VCD }), RATE);
  expect([format, rows]).toEqual([
    'vivado-ila-vcd',
    [
      [0, '100'],
      [10, '010'],
    ],
  ]);
});

test("it needs the ILA's clock, and its checksum must hold", async () => {
  expect(await refusal(ARCHIVE)).toMatch(/--sample-rate/);
  const stored = zip({ 'waveform.csv': CSV }, 0);
  stored.write('3', stored.indexOf('1,2\n') + 2);
  expect(await refusal(stored, RATE)).toMatch(/waveform\.csv.*checksum/);
});
