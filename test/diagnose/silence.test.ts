import { describe, expect, it } from 'vitest';
import { run } from '../support/run.js';
import { chip, clocks, host } from '../support/waveform/index.js';
import { blank, board, content, diagnose, healthy, ms, shows, us, WIRED } from './support.js';

const NONE = 'ffffff';
const start = (b) => b.jedecId().readStatus(0x00).writeEnable().readStatus(0x02).read(0, content(0, 16));
const silentStart = (b, byte = 'ff') =>
  b.jedecId(byte.repeat(3)).readStatus(byte).writeEnable().readStatus(byte).read(0, byte.repeat(16));
const wake = (b) => b.releasePowerDown().wait(40 * us);

describe('a dead chip', () => {
  shows('with the line high', silentStart(board()), 'protocol/no-response #0 ×4', /nothing in the whole/, /supply/);
  shows('with the line low', silentStart(board('0011'), '00'), 'protocol/no-response #0 ×4', /00h/, /shorted/);
  shows(
    'that is only polled and written, with the line low',
    board('0011').readStatus(0).writeEnable().readStatus(0).program(0, 'a5').readStatus(0),
    'protocol/no-response #0 ×5',
    /even for WEL/,
  );
  shows(
    'that stops answering',
    start(board()).readStatus(0xff).jedecId(NONE).read(0, blank(16)),
    'protocol/no-response #5 ×3',
    /last answered at #4/,
    /^Check whether its supply holds and that nothing else/,
  );
  shows(
    'that is slow to start',
    start(board().jedecId(NONE).wait(ms)),
    'protocol/no-response #0 ×1',
    /first answers at #1/,
    /^Wait/,
  );
  healthy('where the chip answers', start(board()));
  healthy('where it answers and the line rests low', start(board('0011').readStatus(0x00)));
  healthy('for a blank chip', board().read(0, blank(16)).read(16, blank(16)));

  it('is not blamed for writes that the zeros seem to refuse', async () => {
    const dead = silentStart(board('0011'), '00').program(0, 'a5').read(0, '00');
    const { rules } = await diagnose(dead, { chip: 'W25Q128FV' });
    expect(new Set(rules.filter((rule) => rule.startsWith('protocol/')))).toEqual(new Set(['protocol/no-response']));
  });

  it('is advised on only what the capture leaves open', async () => {
    const fix = async (drawing, options = {}) => (await diagnose(drawing, options)).first.fix;
    const dead = () => board().jedecId(NONE);
    expect(await fix(dead())).not.toMatch(/HOLD/);
    expect(await fix(dead(), { map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1' })).toMatch(/QPI.*ABh/);
    expect(await fix(wake(dead()).jedecId(NONE))).not.toMatch(/ABh/);
    expect(await fix(dead(), { chip: 'W25Q80DV' })).not.toMatch(/QPI/);
    const unprobed = await run(dead().draw().drop('IO2', 'IO3').sample(200e6), {
      map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1',
    });
    expect(unprobed.check.causes[0].fix).toMatch(/HOLD/);
    expect((await run(dead(), WIRED)).check.causes[0].fix).not.toMatch(/supply/);
  });
});

describe('/HOLD or /RESET low', () => {
  const withReset = { map: `${WIRED.map},reset=RESET` };
  shows('IO3', silentStart(board('0110')), 'bus/hold-low #0 ×5', /HOLD.* low in all 4 reads/, /Pull IO3 up/);
  shows('with IO1 resting low', silentStart(board('0010'), '00'), 'bus/hold-low #0 ×5');
  shows('under a boot that only reads', board('0110').read(0, blank(16)).read(16, blank(16)), 'bus/hold-low #0 ×2');
  shows(
    'until the host raises it',
    start(board('0110').jedecId(NONE).wait(us).pin('IO3', 1).wait(us)),
    'bus/hold-low #0 ×1',
    /answers at #1/,
  );
  shows('once it falls', start(board()).wait(us).pin('IO3', 0).wait(us).read(0, blank(16)), 'bus/hold-low #5 ×1');
  shows(
    'the /RESET pin',
    silentStart(board().pin('RESET', 0)),
    'bus/hold-low #0 ×5',
    /^\/RESET is low/,
    /RESET/,
    withReset,
  );
  healthy('where the chip answers with IO3 low', start(board('0110')).read(0x100, blank(16)));
  healthy('where a blank read comes first', start(board('0110').read(0x100, blank(16))));
  healthy('with /RESET high', start(board().pin('RESET', 1)), withReset);
  shows('is ruled out by an answer with IO3 low', start(board('0110')).jedecId(NONE), 'protocol/no-response #5 ×1');

  it.each(['RESET', '/RESET', 'rst_n'])(
    'finds a channel named %s with no options, if it holds the chip',
    async (name) => {
      const found = async (traffic) => {
        const { check, info } = await run(traffic.draw().sample(200e6));
        return [info.channels.reset, ...check.causes.map(({ rule }) => rule)];
      };
      const held = () => board().pin(name, 0);
      expect(await found(silentStart(held()))).toEqual([name, 'bus/hold-low']);
      expect(await found(start(held().jedecId(NONE).wait(us).pin(name, 1).wait(ms)))).toEqual([name, 'bus/hold-low']);
      expect(await found(start(held()))).toEqual([undefined]);
    },
  );

  it('keeps the writes that went unheard out of the image', async () => {
    const writes = board('0110')
      .jedecId(NONE)
      .writeEnable()
      .erase(0)
      .wait(500 * ms)
      .writeEnable()
      .program(0x2000, 'a5');
    const { memory } = await diagnose(writes.wait(9 * ms).read(0x3000, blank(4)));
    expect(memory.ranges('after')).toEqual([]);
  });

  it('leaves no advice to look elsewhere', async () => {
    const { check } = await diagnose(silentStart(board('0110')));
    const silences = check.findings.filter(({ rule }) => rule === 'protocol/no-response');
    expect(silences.map(({ message }) => /throughout\.$/.test(message))).toEqual([true, true, true]);
  });

  it('gives way to its symptom when it is ignored', async () => {
    const { causes } = await diagnose(silentStart(board('0110')), { ignore: ['bus/hold-low'] });
    expect(causes).toEqual(['protocol/no-response #0 ×3']);
  });
});

describe('asleep', () => {
  const retries = (times: number) => board().repeat(times, (b) => b.jedecId(NONE));
  shows('until ABh', start(wake(retries(3))), 'protocol/powered-down #0 ×3', /after ABh at #3/, /^Send ABh/);
  shows('with the line low', start(wake(board('0011').jedecId('000000'))), 'protocol/powered-down #0 ×1');
  shows(
    'until ABh reads its ID',
    start(
      retries(2)
        .deviceId()
        .wait(40 * us),
    ),
    'protocol/powered-down #0 ×2',
  );
  shows(
    'under a boot that only reads',
    wake(board().read(0, blank(16))).read(0, content(0, 16)),
    'protocol/powered-down #0 ×1',
  );
  shows('where the proof comes later', start(wake(board().read(0, blank(16)))), 'protocol/powered-down #6 ×1');
  shows(
    'after B9h, for forty polls',
    board()
      .jedecId()
      .powerDown()
      .wait(5 * us)
      .repeat(40, (b) => b.readStatus(0xff)),
    'protocol/powered-down #2 ×40',
  );
  shows(
    'is not said of a chip that lacks 9Fh',
    retries(1)
      .deviceId()
      .wait(40 * us)
      .jedecId(NONE),
    'protocol/no-response #0 ×2',
  );
  shows(
    'after B9h, on an unknown chip',
    board().jedecId('c84019').powerDown().wait(ms).writeEnable().readStatus(0xff),
    'protocol/powered-down #3 ×1',
    /after Power-down/,
  );
  healthy('where ABh comes first', start(wake(board())));
  healthy('where a blank read comes before ABh', start(wake(board().read(0x100, blank(16)))));

  it('is one cause for more polls than are held back', async () => {
    const { check } = await run(start(wake(board().repeat(9000, (b) => b.readStatus(0xff)))), WIRED);
    expect(check.causes).toMatchObject([{ rule: 'protocol/powered-down', explains: 9000 }]);
    expect(check.causes[0].message).toMatch(/9,000 reads from #0 to #8999/);
  });
});

describe('busy', () => {
  const erase = (b) => b.writeEnable().erase(0x1000);
  shows(
    'from before the capture',
    start(board().jedecId(NONE).jedecId(NONE).pollUntilReady(2, ms)),
    'protocol/busy #0 ×2',
    /#2 then reads BUSY/,
    /^Poll/,
  );
  shows(
    'under a read',
    board().read(0, blank(16)).pollUntilReady(1, ms).read(0, content(0, 16)),
    'protocol/busy #0 ×1',
  );
  shows(
    'between polls',
    start(
      board()
        .readStatus(0x03)
        .wait(50 * ms)
        .jedecId(NONE)
        .wait(50 * ms)
        .readStatus(0),
    ),
    'protocol/busy #1 ×1',
  );
  shows(
    'with no poll at all',
    start(
      erase(board())
        .wait(100 * ms)
        .jedecId(NONE)
        .wait(100 * ms),
    ),
    'protocol/busy #2 ×1',
    /Sector Erase/,
  );
  shows(
    'is ruled out by a silent poll',
    start(
      erase(board())
        .wait(100 * ms)
        .readStatus(0xff)
        .wait(ms),
    ),
    'protocol/no-response #2 ×1',
  );
  shows(
    'and so missing a Write Enable',
    erase(board().jedecId()).readStatus(3).writeEnable().pollUntilReady(1, ms).program(0, 'a5').readStatus(0),
    'protocol/busy #4 ×2',
  );
  healthy('where the host polls first', start(board().pollUntilReady(2, ms)));
  healthy('where a blank read comes before the erase', erase(board().read(0, blank(16))).pollUntilReady(2, ms));
});

describe('left in another mode', () => {
  const lost = () => board().jedecId(NONE).jedecId(NONE);
  shows('QPI, until FFh on four lanes', start(lost().exitQpi()), 'protocol/stuck-in-qpi #0 ×2', /at #2/);
  shows(
    'QPI, until a reset on four lanes',
    start(
      lost()
        .reset({ qpi: true })
        .wait(50 * us),
    ),
    'protocol/stuck-in-qpi #0 ×2',
  );
  shows('continuous read, until ones', start(lost().frame([host('ffff')])), 'protocol/stuck-in-continuous #0 ×2');
  shows(
    'QPI, entered in the capture',
    board()
      .jedecId('ef7018')
      .readStatus(0x02, { register: 2 })
      .enterQpi()
      .wait(ms)
      .jedecId(NONE, { qpi: false })
      .readStatus(0xff, { qpi: false }),
    'protocol/stuck-in-qpi #3 ×2',
    /since #2/,
    /^After a restart/,
  );
  shows(
    'QPI, entered on an unknown chip',
    board().jedecId('c84019').enterQpi().wait(ms).jedecId(NONE, { qpi: false }),
    'protocol/stuck-in-qpi #2 ×1',
  );
  shows(
    'continuous read, asked of an unknown chip',
    board().jedecId('c84019').quadIoRead(0, content(0, 8), { mode: 0xa0 }).wait(ms).jedecId(NONE),
    'protocol/stuck-in-continuous #2 ×1',
    /mode bits A0h/,
  );
  /** The opcode's eight clocks are address and mode bits to the chip, and four dummy clocks follow. */
  const misheard = (b, opcode) => b.frame([host(opcode), clocks(4), chip(content(77, 10), 4)]);
  shows(
    'continuous read, answering 9Fh on four lanes',
    start(misheard(board(), 0x9f)),
    'protocol/stuck-in-continuous #0 ×1',
    /IO2 and IO3 carry data/,
  );
  const misread = () => board().jedecId('f79518');
  shows(
    'continuous read, by an ID that comes right after ones',
    start(misread().continuousReadReset(16)),
    'protocol/stuck-in-continuous #0 ×1',
    /F79518h at #0, but EF4018h after the run of ones at #1/,
  );
  shows('not where the ID changes by itself', start(misread()), 'protocol/wrong-id #0 ×1');
  it('names the chip by its real ID, though a misread one came first', async () => {
    expect((await diagnose(start(misread()))).info.chip.jedec_id).toBe('ef4018');
  });
  healthy('where the ID is the same after ones', start(board().jedecId().continuousReadReset(16)));
  const inDual = () => board('0011').jedecId().dualIoRead(0x40, content(0x40, 8), { mode: 0xa0 }).wait(ms);
  shows(
    'dual continuous read, with IO1 resting low',
    inDual().frame([host('9f00'), chip(content(0, 4), 2)]),
    'protocol/stuck-in-continuous #2 ×1',
  );
  healthy(
    'where a low address spells 03h on IO0',
    inDual().dualIoRead(0x500, content(0x500, 8), { mode: 0x00, continuous: true }),
  );
  it('QPI, with no ID and no channel names', async () => {
    const traffic = board()
      .enterQpi()
      .repeat(3, (b, n) => b.fastRead(8 * n, content(8 * n, 8)))
      .wait(ms)
      .repeat(3, (b) => b.jedecId(NONE, { qpi: false }));
    const { check } = await run(traffic.draw().pick('IO3', 'CS', 'IO2', 'IO0', 'CLK', 'IO1').unnamed().sample(200e6));
    expect(check.causes.map(({ rule }) => rule)).toEqual(['protocol/stuck-in-qpi']);
  });
  it('continuous read, where chip and host drive IO0 against each other', async () => {
    const traffic = misheard(board().jedecId().quadIoRead(0, content(0, 8), { mode: 0xa0 }).wait(ms), 0x9f);
    const rises = traffic.frames[2].risesNs.slice(12);
    const fought = rises.reduce((waveform, atNs) => waveform.glitch('IO0', atNs + 60, 20), traffic.draw());
    const { rules } = await run(fought.sample(55e6), WIRED);
    expect(rules).toEqual(['protocol/stuck-in-continuous']);
  });
  healthy('where IO2 and IO3 only move', start(board().jedecId(undefined, { hold: { afterClocks: 8 } })));
  healthy('where the host leaves every mode first', start(board().exitQpi().continuousReadReset(16)));
});

describe('a blank SFDP table', () => {
  const table = (b) => b.readSfdp(0, '53464450060101ff');
  shows('that is there after ABh', table(wake(board().readSfdp(0, blank(8)))), 'protocol/powered-down #0 ×1');
  healthy(
    'where it stays blank',
    wake(board().readSfdp(0, blank(8)))
      .readSfdp(0, blank(8))
      .jedecId(),
  );
});

shows(
  'a poll of 00h after BUSY is no silence, though the line rests low',
  board('0011').readStatus(0x03).jedecId('000000').wait(ms).jedecId('000000').wait(ms).readStatus(0x00).jedecId(),
  'protocol/busy #1 ×2',
);
