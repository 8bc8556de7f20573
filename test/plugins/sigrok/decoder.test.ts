import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isWindows } from '../../support/platform.js';
import { bus, hex } from '../../support/waveform/index.js';
import { hasSigrok, installed, QUAD, SAMPLE_NS, SINGLE } from './sigrok-cli.js';

const content = (address, length) => Array.from({ length }, (_, n) => ((address + n) * 167 + 13) & 0xff);
const readsInTurn = (count, host = bus()) =>
  host.repeat(count, (each, n) => each.quadIoRead(0x1000 + 20 * n, content(20 * n, 20)));
/** /CS is high for 30 ns after the program, where the W25Q128FV needs 50 (9.6). */
const hasty = () => bus().writeEnable().program(0x1000, 'deadbeef').readStatus(0x03, { gapNs: 30 });

describe.skipIf(!hasSigrok)('in sigrok-cli (skipped where it is not installed)', () => {
  test('every frame is drawn from /CS to /CS, the last one too', async () => {
    const { boxes } = await installed();
    const traffic = bus().jedecId().read(0x1000, 'cafe').writeEnable();
    const drawn = boxes(traffic, 'transactions', SINGLE);
    expect(drawn.map(({ text }) => text)).toEqual([
      '#0 JEDEC ID EF4018h Winbond 16 MiB',
      '#1 Read Data 001000h (2 bytes): ca fe',
      '#2 Write Enable',
    ]);
    expect(drawn.map(({ start, end }) => [start, end])).toEqual(
      traffic.frames.map(({ startNs, endNs }) => [startNs, endNs].map((ns) => Math.ceil(ns / SAMPLE_NS))),
    );
  });

  test('the fields of EBh take 8, 6, 2 and 4 clocks, and a byte 2 (8.2.11)', async () => {
    const { boxes } = await installed();
    const traffic = bus({ periodNs: 40, tSLCH: 20 }).jedecId().quadIoRead(0x123456, 'c0ffee');
    const fields = boxes(traffic, 'fields').slice(4);
    expect(fields.map(({ text, start, end }) => [text, Math.round(((end - start) * SAMPLE_NS) / 40)])).toEqual([
      ['Opcode EBh', 8],
      ['Address 123456h', 6],
      ['Mode FFh', 2],
      ['Dummy, 4 clocks', 4],
      ['c0', 2],
      ['ff', 2],
      ['ee', 2],
    ]);
  });

  test('dual, quad, continuous and QPI reads, and nothing else, reach the binary output', async () => {
    const { sigrok, argsFor, texts } = await installed();
    const traffic = bus()
      .jedecId()
      .readStatus(0x02, { register: 2 })
      .dualIoRead(0x100, '0102')
      .quadOutputRead(0x102, content(0, 600))
      .quadIoRead(0x1000, '0304', { mode: 0xa0 })
      .quadIoRead(0x1002, '0506', { continuous: true })
      .enterQpi()
      .fastRead(0x2000, '0708')
      .exitQpi();
    const { stdout, stderr } = sigrok([...argsFor(traffic, QUAD), '-B', 'flashtrace=read']);
    expect(stdout.toString('hex')).toBe(`0102${hex(content(0, 600))}030405060708`);
    expect(stderr).toBe('');
    expect(texts(traffic, 'read:findings').slice(2)).toEqual([
      '#4 Fast Read Quad I/O 001000h (2 bytes): 03 04',
      '#5 Fast Read Quad I/O (continuous) 001002h (2 bytes): 05 06',
      '#7 Fast Read 002000h (2 bytes): 07 08',
    ]);
  });

  test('a capture longer than the opening has each read once, and no finding', async () => {
    const { texts } = await installed();
    const drawn = texts(readsInTurn(700), 'transactions:findings');
    expect(drawn.map((text) => /^#(\d+) Fast Read Quad I\/O (\w+)h/.exec(text)?.slice(1) ?? text)).toEqual(
      Array.from({ length: 700 }, (_, n) => [`${n}`, (0x1000 + 20 * n).toString(16).toUpperCase().padStart(6, '0')]),
    );
  });

  test('swapped lanes are named, and followed from there on', async () => {
    const { texts } = await installed();
    const traffic = readsInTurn(40, bus().jedecId());
    const drawn = texts(traffic, 'transactions:findings', 'cs=CS:clk=CLK:io0=IO0:io1=IO1:io2=IO3:io3=IO2');
    expect(drawn.filter((text) => text.includes('capture/remapped'))).toEqual([
      expect.stringContaining("only with IO3's channel as IO2, IO2's channel as IO3."),
    ]);
    expect(drawn.at(-1)).toContain('#40 Fast Read Quad I/O 00130Ch');
  });

  test('a frame that the capture ends in shows its address, and sigrok-cli is told', async () => {
    const { sigrok, argsFor } = await installed();
    const traffic = bus().jedecId().read(0x4000, content(0, 100));
    const cut = traffic.draw().cut(0, traffic.frames[1].endNs - 500);
    const { stdout, stderr } = sigrok(argsFor(cut, SINGLE));
    expect(String(stdout)).toContain('Address 004000h');
    expect(stderr).toContain('stopped inside a frame');
  });

  test('a /CS that never rises is named, although no frame ends', async () => {
    const { texts } = await installed();
    const starts = bus({ gapNs: 2000 }).repeat(3, (host) => host.releasePowerDown().jedecId('ffffff').readStatus(0xff));
    const stuck = starts.read(0, 'ffffffff').draw().drop('CS').channel('CS', '0');
    expect(texts(stuck, 'error', SINGLE)).toEqual([expect.stringMatching(/^error bus\/select-stuck/)]);
  });

  describe('options', () => {
    test('chip brings its limits', async () => {
      const { texts } = await installed();
      expect(texts(hasty(), 'error')).toEqual([]);
      expect(texts(hasty(), 'error', `${QUAD}:chip=W25Q128FV`)).toEqual([
        expect.stringMatching(/^error timing\/tSHSL: .*30 ns.*50 ns/),
      ]);
    });

    test('vcc is held against the chip, which runs on 2.7 to 3.6 V (9.2)', async () => {
      const { texts } = await installed();
      expect(texts(hasty(), 'findings', `${QUAD}:chip=W25Q128FV:vcc=1.8`)).toEqual([
        expect.stringMatching(/^flashtrace: vcc=1.8 is outside .*2.7 to 3.6 V/),
      ]);
    });

    test('start and dummy set the layout', async () => {
      const { texts } = await installed();
      const traffic = bus({ qpi: true }).fastRead(0x2000, 'c0ffee', { dummyClocks: 10 });
      expect(texts(traffic, 'transactions', `${QUAD}:start=qpi:dummy=0b=10`)).toEqual([
        '#0 Fast Read 002000h (3 bytes): c0 ff ee',
      ]);
    });
  });

  describe('a failure covers the capture, and says what to do', () => {
    const REINSTALL = /Run "flashtrace plugin sigrok" again/;
    const withCommand = (command) => (folder) => writeFileSync(join(folder, 'command.json'), JSON.stringify(command));
    const withScript = (text) => (folder) => {
      writeFileSync(join(folder, 'script.js'), text);
      withCommand([process.execPath, join(folder, 'script.js')])(folder);
    };
    const ofAnotherVersion = (folder) => {
      const file = join(folder, 'child.py');
      writeFileSync(file, readFileSync(file, 'utf8').replace(/^VERSION = \d+/m, 'VERSION = 0'));
    };

    test.each([
      ['Node has moved', withCommand(['no-such-node']), '', REINSTALL],
      ['the child dies', withScript('process.exit(1)'), '', REINSTALL],
      ['the child prints something else', withScript('console.log("hello")'), '', /NODE_OPTIONS/],
      ['flashtrace was upgraded', ofAnotherVersion, '', REINSTALL],
      ['the chip is misspelt', () => {}, ':chip=W25Q128FX', /W25Q128FV/],
      ['the mode is unknown', () => {}, ':start=octal', /the option start: "octal" should be spi, qpi/],
    ])('%s', async (_, damage, options, advice) => {
      const { decoders, boxes } = await installed();
      damage(join(decoders, 'flashtrace'));
      const traffic = hasty();
      const drawn = boxes(traffic, 'findings', QUAD + options);
      expect(drawn).toMatchObject([{ start: 0, text: expect.stringMatching(advice) }]);
      expect(drawn[0].end).toBeGreaterThan(traffic.frames[2].endNs / SAMPLE_NS);
    });
  });

  test.skipIf(isWindows)('it needs no PATH', async () => {
    const { env, path, texts } = await installed();
    const programs = env.PATH.split(':').map((folder) => join(folder, 'sigrok-cli'));
    symlinkSync(programs.find(existsSync), path('sigrok-cli'));
    env.PATH = path();
    expect(texts(hasty(), 'transactions')).toHaveLength(3);
  });

  test.skipIf(!existsSync('/proc/self/stat'))(
    'the child keeps to one core, and ends when its parent is killed',
    async () => {
      const { env, argsFor } = await installed();
      // Nothing reads this much output, so sigrok-cli stays in the middle of the capture.
      const parent = spawn('sigrok-cli', argsFor(readsInTurn(1500), QUAD), { env });
      onTestFinished(() => void parent.kill('SIGKILL'));
      await once(parent.stdout, 'readable');
      const statOf = (pid) => {
        try {
          const [state, parentPid] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
          return { isRunning: state !== 'Z', parentPid: Number(parentPid) };
        } catch {
          return { isRunning: false };
        }
      };
      const children = readdirSync('/proc').filter((pid) => statOf(pid).parentPid === parent.pid);
      expect(children.map((pid) => statOf(pid).isRunning)).toEqual([true]);
      expect(readFileSync(`/proc/${children[0]}/status`, 'utf8')).toMatch(/^Cpus_allowed_list:\s+\d+$/m);
      parent.kill('SIGKILL');
      await vi.waitFor(() => expect(statOf(children[0]).isRunning).toBe(false), { timeout: 60_000 });
    },
  );
});
