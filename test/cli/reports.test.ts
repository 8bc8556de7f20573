import { execFileSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { isWindows } from '../support/platform.js';
import { bus, logic2Csv, vcd } from '../support/waveform/index.js';
import { flashtrace, session } from './command.js';

const piped = (file: Uint8Array, command: string, ...args: string[]) =>
  flashtrace([command, '-', ...args], { stdin: Readable.from([file]) });

describe('check', () => {
  const wrapping = bus().jedecId().writeEnable().program(0x10fe, '01020304');

  test.each([
    ['legal traffic', 0, session(), []],
    ['an error', 1, session(30), []],
    ['an error', 1, session(30), ['--ignore', 'timing/tCLQV']],
    ['an error', 0, session(30), ['--ignore', 'timing/tSHSL', '--ignore', 'capture']],
    ['a warning', 0, wrapping, []],
    ['a warning', 1, wrapping, ['--fail-on', 'warning']],
  ])('%s exits with %d in every format, and each says so (%#)', async (_, status, traffic, args) => {
    const [text, json, junit] = await Promise.all(
      ['text', 'json', 'junit'].map((format) => piped(vcd(traffic), 'check', '--format', format, ...args)),
    );
    expect([text.status, json.status, junit.status]).toEqual([status, status, status]);
    expect(text.stdout.includes('FAILED')).toBe(status === 1);
    expect(junit.stdout.includes('<failure')).toBe(status === 1);
    expect(JSON.parse(json.stdout).transactions).toBe(traffic.frames.length);
  });

  test('the report shows the violation beside its limit, in 100 columns', async () => {
    const { stdout } = await piped(vcd(session(30)), 'check', '--chip', 'w25q128fv', '--vcc', '3.3');
    expect(stdout).toMatch(/tSHSL2 .* ≥ 50 ns +30 ns +#10 .* -20 ns +1\/\d+ +VIOLATED/);
    expect(stdout).toMatch(/Supply +3\.3 V/);
    expect(stdout).not.toMatch(/.{101}/);
  });
});

describe('info', () => {
  test('shows the chip and the totals', async () => {
    const { stdout } = await piped(vcd(session()), 'info');
    expect(stdout).toMatch(/Chip +W25Q128FV.*16 MiB/);
    expect(stdout).toMatch(/Read +6 bytes\n +Programmed +4 bytes\n +Erased +4,096 bytes/);
    expect(stdout).toMatch(/Most erased +001000h ×1/);
  });

  test.skipIf(isWindows)('the --map that it shows survives a shell, and picks the same channels', async () => {
    const file = logic2Csv(session().draw().rename({ CS: "flash's $CS", CLK: 'bus clock' }));
    const word = /To reuse: --map (.*)/.exec((await piped(file, 'info')).stdout)[1];
    const map = execFileSync('sh', ['-c', `printf %s ${word}`], { encoding: 'utf8' });
    const { stdout } = await piped(file, 'info', '--map', map, '--format', 'json');
    expect(JSON.parse(stdout).channels).toMatchObject({ cs: "flash's $CS", clk: 'bus clock' });
  });
});

describe('chips', () => {
  test('lists the decoders', async () => {
    const { stdout } = await flashtrace(['chips']);
    expect(stdout).toMatch(/W25Q128FV +16 MiB +EF4018h/);
    expect(stdout).toContain('generic');
  });

  test("shows a chip's commands, its limits with their conditions, and what is not judged", async () => {
    const { stdout } = await flashtrace(['chips', 'w25q128fv']);
    expect(stdout).toMatch(/EBh +Fast Read Quad I\/O +1-4-4 +both +3 +2 +4 /);
    expect(stdout).toMatch(/tSHSL2 .* ≥ 50 ns\n/);
    expect(stdout).toMatch(/tCLQV1 .* ≤ 7 ns\n +≤ 6 ns +from 3 V/);
    expect(stdout).toMatch(/Not judged\n[\s\S]*tBP1/);
    expect(stdout).not.toMatch(/.{101}/);
  });

  test('groups them by maker', async () => {
    const { stdout } = await flashtrace(['chips']);
    expect(stdout).toMatch(/\nMicron\n +M25P16 +2 MiB +202015h/);
    expect(stdout).not.toMatch(/.{121}/);
  });

  test.each([
    ['q128', ['GD25Q128E', 'N25Q128A', 'W25Q128FV', 'W25Q128JV', 'W25Q128JV-DTR']],
    ['0xEF4018', ['W25Q128FV', 'W25Q128JV']],
    ['ef 40 18', ['W25Q128FV', 'W25Q128JV']],
    ['infineon', ['S25FL128L', 'S25FL256L']],
  ])('searches for %s', async (text, names) => {
    const { stdout } = await flashtrace(['chips', text]);
    expect([...stdout.matchAll(/^ +(\S+) +\d+ MiB/gm)].map(([, name]) => name)).toEqual(names);
  });

  // From the ordering tables. Winbond's IM and JM parts are the double-rate ones, with IDs of their own.
  test.each([
    ['W25Q128JVSIQ', 'W25Q128JV'],
    ['W25Q128JVSIM', 'W25Q128JV-DTR'],
    ['w25q512jveim', 'W25Q512JV-DTR'],
    ['W25Q16JVSSIM', 'W25Q16JV'],
    ['M25P16-VMN6TP', 'M25P16'],
    ['S25FL128LAGMFI010', 'S25FL128L'],
  ])('takes the ordering code %s for the %s', async (code, name) => {
    expect((await flashtrace(['chips', code])).stdout).toMatch(new RegExp(`^Chip +${name}\n`));
  });

  test.each(['M25P160', 'generic2', 'nothing'])('knows no %s', async (name) => {
    expect(await flashtrace(['chips', name])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no chip is named'),
    });
  });

  test('loads each --decoder', async () => {
    const path = temporaryFolder();
    const decoder = (name: string) => [
      '--decoder',
      path(`${name}.mjs`, `export default { name: '${name}', extends: 'W25Q80DV' };`),
    ];
    expect((await flashtrace(['chips', ...decoder('One'), ...decoder('Two')])).stdout).toMatch(/\n +One .*\n +Two /);
  });
});
