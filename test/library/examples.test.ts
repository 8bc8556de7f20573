import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtCommand } from '../support/built.js';
import { bus, vcd } from '../support/waveform/index.js';

const DECODER = 'docs/examples/acme25q32.mjs';
const FIRMWARE_TEST = 'docs/examples/flash-bus.test.ts';

it.each([
  ['docs/decoders.md', DECODER],
  ['docs/library.md', FIRMWARE_TEST],
])('%s shows %s as it is', (page, example) => {
  const blocks = [...readFileSync(page, 'utf8').matchAll(/^```\w+\r?\n(.*?)^```/gms)].map(([, code]) => code);
  expect(blocks).toContain(readFileSync(example, 'utf8'));
});

describe('the example decoder', () => {
  async function flashtrace(command: string, format: string, traffic) {
    const args = [await builtCommand(), command, '-', '--format', format, '--decoder', DECODER];
    return spawnSync(process.execPath, args, { input: vcd(traffic.draw()), encoding: 'utf8' });
  }

  it('adds and replaces commands, and keeps the others', async () => {
    const traffic = bus()
      .jedecId('ac4016')
      .writeEnable()
      .command(0x81, { address: 0x1200 })
      .pollUntilReady()
      .fastRead(0x1300, 'c0ffee', { dummyClocks: 10 })
      .dualIoRead(0x1200, 'ffff');
    const { stdout } = await flashtrace('decode', 'jsonl', traffic);
    const transactions = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(transactions[2]).toMatchObject({ name: 'Page Erase', address: 0x1200 });
    expect(transactions.at(-2)).toMatchObject({ dummy_clocks: 10, data: 'c0ffee' });
    expect(transactions.at(-1)).toMatchObject({ lanes: '1-2-2', data: 'ffff' });
    expect(transactions.flatMap(({ findings }) => findings)).toEqual([]);
  });

  it('is found by its ID, and brings its size and limits', async () => {
    const traffic = bus({ tCLQV: 8.5 })
      .jedecId('ac4016')
      .read(0, 'a5', { gapNs: 60 })
      .read(0, 'a5', { periodNs: 22 })
      .read(0, 'a5', { tCLQV: 9.5 })
      .read(0x400000, 'a5')
      .command(0x38);
    const { status, stdout } = await flashtrace('check', 'json', traffic);
    const { chip, findings } = JSON.parse(stdout);
    expect(chip).toMatchObject({ name: 'ACME25Q32', source: 'id', size_bytes: 4194304 });
    expect(findings).toMatchObject([
      { index: 1, rule: 'timing/tSHSL', measured: 60, limit: 80 },
      { index: 2, rule: 'timing/fCLK', limit: 40 },
      { index: 3, rule: 'timing/tCLQV', limit: 9 },
      { index: 4, rule: 'protocol/out-of-range' },
      { index: 5, rule: 'protocol/unsupported' },
      { index: 5, rule: 'protocol/foreign-command' },
    ]);
    expect(status).toBe(1);
  });
});

it('the example test fails on a finding, and names it', () => {
  const env = { ...process.env, FLASH_CAPTURE: 'captures/short-deselect.vcd' };
  const args = ['node_modules/vitest/vitest.mjs', 'run', FIRMWARE_TEST];
  const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  expect(stderr).toContain('timing/tSHSL: /CS fell again 30 ns');
  expect(status).toBe(1);
});
