import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { shownIndex } from '../../src/tui/state/view-context.js';
import { flashtrace } from '../cli/command.js';
import { vcd } from '../support/waveform/index.js';
import { loadedViewer } from '../tui/support/view-context.js';
import { board, content, us } from './support.js';

const begun = () =>
  board()
    .releasePowerDown()
    .wait(40 * us)
    .jedecId()
    .read(0, content(0, 8));
const healthy = vcd(begun());
/** #3 is Power-down, #4 to #43 are polls, and #47 is a program across a page's end. */
const broken = vcd(
  begun()
    .powerDown()
    .wait(5 * us)
    .repeat(40, (b) => b.readStatus(0xff))
    .releasePowerDown()
    .wait(40 * us)
    .readStatus(0)
    .writeEnable()
    .program(0x1ff, 'a5a5'),
);
const hindsight = 'captures/asleep-at-boot.sr';
const on = (file: Uint8Array, verb: string, ...args: string[]) =>
  flashtrace([verb, '-', ...args], { stdin: Readable.from([file]) });

describe('the commands', () => {
  it('check opens with the causes, above the timing table', async () => {
    const { stdout } = await on(broken, 'check');
    expect(stdout).toMatch(
      /\nCauses.*\n {2}1\. error protocol\/powered-down at #4 .*explains 40 transactions\n.*\n +Fix: Wake it.*\n {2}2\. warning protocol\/page-wrap[\s\S]*\nTiming\n/,
    );
  });

  it('decode shows forty polls as one row, and closes with the first cause', async () => {
    const { stdout, stderr } = await on(broken, 'decode');
    expect(stdout.match(/protocol\/powered-down/g)).toHaveLength(1);
    expect(stdout).toContain('×40');
    expect(stderr).toMatch(/First of 2 causes.* protocol\/powered-down at #4.*\n.*\n {2}Fix: Wake it.*\n$/);
  });

  it('JSON lines keep each poll with its own finding', async () => {
    const { stdout, stderr } = await on(broken, 'decode', '--format', 'jsonl', '--filter', 'rule:powered-down');
    const rows = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(rows).toHaveLength(40);
    expect(rows.map(({ findings }) => findings[0].at_ns)).toEqual(rows.map(({ start_ns }) => start_ns));
    expect(stderr).toBe('');
  });

  it('say nothing of causes on a healthy bus', async () => {
    const outputs = [await on(healthy, 'check'), await on(healthy, 'decode')];
    expect(outputs.map(({ stdout, stderr }) => stdout + stderr).join()).not.toMatch(/cause/i);
    expect(JSON.parse((await on(healthy, 'check', '--format', 'json')).stdout).causes).toEqual([]);
  });

  it('treat a cause from hindsight as any other warning', async () => {
    const check = (...args: string[]) => flashtrace(['check', hindsight, ...args]);
    expect((await check()).status).toBe(0);
    const junit = await check('--fail-on', 'warning', '--format', 'junit');
    expect(junit).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/"protocol\/powered-down warning">\s+<failure/),
    });
    const ignored = await check('--ignore', 'powered-down', '--format', 'json');
    expect(ignored.stdout).not.toContain('powered-down');
    const { stdout } = await flashtrace(['decode', hindsight, '--filter', 'rule:powered-down', '--format', 'jsonl']);
    expect(JSON.parse(stdout).index).toBe(0);
  });
});

describe('the viewer', () => {
  it('opens with the first cause and its fix', async () => {
    const { text } = await loadedViewer(broken, { columns: 80, rows: 24 });
    expect(text()).toMatch(/✗ Cause Read Status.*press c\n.*powered down since #3\n +Fix +Wake it.*\+1 cause/);
  });

  it('goes to each cause in turn with c, whatever the filter, and to the first after any other key', async () => {
    const { press, viewer } = await loadedViewer(broken);
    press('/', ['op:9f'], 'enter');
    const visits = ['c', 'c', 'c', 'j', 'c'].map((key) => press(key) && shownIndex(viewer.current()));
    expect(visits).toEqual([4, 47, 4, 44, 4]);
  });

  it('steps over a folded run of findings with n', async () => {
    const { press, viewer } = await loadedViewer(broken);
    expect(['n', 'n'].map((key) => press(key) && shownIndex(viewer.current()))).toEqual([4, 47]);
  });

  it('has no cause to show on a healthy bus', async () => {
    const { text, press } = await loadedViewer(healthy);
    expect(text()).not.toContain('Cause');
    expect(press('c')).toContain('No cause');
  });
});
