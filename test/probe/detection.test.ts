import { describe, expect, test } from 'vitest';
import { CaptureError } from '../../src/errors.js';
import { drawnFields, fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus, chip, host, sigrokSession } from '../support/waveform/index.js';

const SHUFFLED = ['IO2', 'CLK', 'IO0', 'IO3', 'CS', 'IO1'];
const FOUND = { cs: 'D4', clk: 'D1', io0: 'D2', io1: 'D5', io2: 'D0', io3: 'D3' };
const anonymous = (waveform) =>
  sigrokSession(
    waveform
      .draw()
      .pick(...SHUFFLED)
      .unnamed()
      .sample(200e6),
  );
const sequence = (traffic, read, options = {}, count = 8) =>
  traffic.repeat(count, (each, n) => each[read](0x4c8a40 + 16 * n, noise(16, n + 1), options));
const fromInside = (traffic, frame) => traffic.draw().cut(traffic.frames[frame].risesNs[9]);

describe('channels without names', () => {
  test('are told apart by opcodes and consecutive addresses', async () => {
    const traffic = sequence(bus().jedecId(), 'quadIoRead');
    const { info, transactions, rules } = await run(anonymous(traffic));
    expect(info.channels).toEqual(FOUND);
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });

  test('are told apart by bytes that were also read on one lane', async () => {
    const traffic = bus().read(0x100, noise(16)).readStatus(0).quadOutputRead(0x100, noise(16));
    const { info, rules } = await run(anonymous(traffic));
    expect(info.channels).toEqual(FOUND);
    expect(rules).toEqual([]);
  });

  test('are said to be assumed where IO2 and IO3 could be either way round', async () => {
    const { rules, info } = await run(anonymous(sequence(bus().jedecId(), 'quadOutputRead')));
    expect(rules).toEqual(['capture/assumed']);
    expect(info.notices[0].message).toMatch(/io2=D0,io3=D3.*io2=D3,io3=D0/);
  });

  test('are found among 64, with clocks and other signals', async () => {
    const traffic = sequence(bus().jedecId(), 'quadIoRead');
    let waveform = traffic.draw();
    for (let n = 0; n < 58; n++)
      waveform = n % 3 ? waveform.channel(`X${n}`, n % 2 ? '1' : '0') : waveform.square(`X${n}`, 37 + 41 * n);
    const others = waveform.names.filter((name) => name.startsWith('X'));
    const { info, transactions } = await run(
      sigrokSession(
        waveform
          .pick(...others, ...SHUFFLED)
          .unnamed()
          .sample(200e6),
      ),
    );
    expect(info.map).toBe('cs=D62,clk=D59,io0=D60,io1=D63,io2=D58,io3=D61');
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  });

  test('are found when quad traffic starts long after the bus was', async () => {
    const traffic = sequence(
      bus()
        .jedecId()
        .repeat(4500, (each) => each.readStatus(0)),
      'quadIoRead',
    );
    const { info, transactions, rules } = await run(anonymous(traffic));
    expect(info.channels).toEqual(FOUND);
    expect(fieldsOf(transactions.slice(-9))).toEqual(drawnFields(traffic).slice(-9));
    expect(rules).toEqual([]);
  });

  test('are found where a few SPI commands lead into a long continuous read', async () => {
    const traffic = bus().read(0, noise(64)).readStatus(2, { register: 2 }).quadIoRead(0x40, noise(8), { mode: 0xa0 });
    sequence(traffic, 'quadIoRead', { mode: 0xa0, continuous: true }, 80);
    expect((await run(anonymous(traffic))).info.channels).toEqual(FOUND);
    const { info } = await run(traffic.draw().drop('IO2', 'IO3').unnamed().sample(200e6));
    expect(info).toMatchObject({ map: 'cs=D0,clk=D1,io0=D2,io1=D3', notices: [] });
    expect((await run(traffic.draw().drop('IO2', 'IO3').sample(200e6))).transactions).toHaveLength(83);
  });

  test('are found where the host gives every read a clock too many', async () => {
    const { info } = await run(anonymous(sequence(bus(), 'read', { extraClocks: 1 })));
    expect(info.map).toBe('cs=D4,clk=D1,io0=D2,io1=D5');
  });

  test('include a MISO that picks up crosstalk while it floats', async () => {
    const traffic = bus({ periodNs: 400 }).repeat(4, (each, n) =>
      each
        .writeEnable()
        .writeDisable()
        .read(8 * n, noise(8, n + 1)),
    );
    const noisy = traffic.frames.reduce(
      (drawn, { risesNs }) => drawn.glitch('IO1', risesNs[5] - 150, 300),
      traffic.draw(),
    );
    const { transactions } = await run(noisy.drop('IO2', 'IO3').unnamed().sample(25e6));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  });

  test('are found from a single read', async () => {
    const traffic = bus().read(0, noise(300));
    expect(fieldsOf((await run(anonymous(traffic))).transactions)).toEqual(drawnFields(traffic));
  });

  test("are found in a design, among the system's clock and its counters", async () => {
    const traffic = sequence(bus({ idle: 'zzzz' }).jedecId(), 'quadIoRead');
    let design = traffic
      .draw()
      .pick(...SHUFFLED)
      .unnamed('n')
      .square('clk', 20);
    for (let bit = 0; bit < 10; bit++) design = design.square(`count${bit}`, 40 << bit);
    const { transactions, rules } = await run(design);
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });

  test('complete a partial map', async () => {
    const { info } = await run(anonymous(sequence(bus().jedecId(), 'quadIoRead')), { map: 'cs=4,wp=D0' });
    expect(info.channels).toEqual(FOUND);
  });

  test('leave an unrelated signal out where MISO was not captured', async () => {
    const traffic = sequence(bus({ periodNs: 400, gapNs: 50_000 }), 'read');
    const { info, transactions } = await run(
      traffic.draw().pick('CS', 'CLK', 'IO0').square('PWM', 7300).unnamed().sample(25e6),
    );
    expect(info.channels).toEqual({ cs: 'D0', clk: 'D1', io0: 'D2' });
    expect(new Set(transactions.map(({ data }) => data))).toEqual(new Set(['']));
  });
});

describe('names', () => {
  test('give way to behaviour, with a notice', async () => {
    const traffic = sequence(bus().jedecId(), 'quadIoRead');
    const { info, rules } = await run(traffic.draw().rename({ IO0: 'IO1', IO1: 'IO0', IO2: 'IO3', IO3: 'IO2' }));
    expect(info.channels).toMatchObject({ io0: expect.stringMatching(/IO1$/), io2: expect.stringMatching(/IO3$/) });
    expect(rules).toEqual(['capture/remapped']);
  });

  test('are checked when quad traffic starts long after the bus was found', async () => {
    const traffic = sequence(
      bus()
        .jedecId()
        .repeat(4500, (each) => each.readStatus(0)),
      'quadIoRead',
      {},
      20,
    );
    const { transactions, rules } = await run(
      sigrokSession(traffic.draw().rename({ IO2: 'IO3', IO3: 'IO2' }).sample(200e6)),
    );
    expect(fieldsOf(transactions.slice(-20))).toEqual(drawnFields(traffic).slice(-20));
    expect(rules).toEqual(['capture/remapped']);
  });

  test('stand where the board is faulty, although another wiring would hide the faults', async () => {
    const traffic = bus()
      .jedecId()
      .repeat(30, (each, n) => each.quadOutputRead(0, noise(8, n)).read(0, noise(8, n + 50)));
    const { rules } = await run(traffic);
    expect(new Set(rules)).toEqual(new Set(['protocol/read-mismatch']));
  });

  test('are enough for a chip that never answers', async () => {
    const { rules } = await run(bus().jedecId('ffffff').draw().sample(200e6));
    expect(rules).toEqual(['protocol/no-response']);
  });
});

describe('a capture that opens mid-stream', () => {
  test.each([
    ['quadIoRead', 0xa0, 'continuous=eb'],
    ['quadIoRead', 0x20, 'continuous=eb'],
    ['wordRead', 0xa5, 'continuous=e7'],
    ['octalWordRead', 0xa0, 'continuous=e3'],
    ['dualIoRead', 0xa0, 'continuous=bb'],
  ])('in continuous %s with mode bits %i', async (read, mode, start) => {
    const traffic = sequence(bus(), read, { mode, continuous: true });
    const { info, transactions, rules } = await run(anonymous(fromInside(traffic, 0)), { chip: 'W25Q128FV' });
    expect(info.start).toBe(start);
    expect(fieldsOf(transactions.slice(1))).toEqual(drawnFields(traffic).slice(1));
    expect(rules).toEqual([]);
  });

  test.each([0, 1, 2, 3])('in QPI with read parameters %i0h', async (step) => {
    const traffic = sequence(bus({ qpi: true }).setReadParameters(step << 4), 'fastRead').readStatus(0);
    const { info, transactions, rules } = await run(anonymous(fromInside(traffic, 1)));
    expect(info.start).toBe(`qpi=${2 + 2 * step}`);
    expect(fieldsOf(transactions.slice(1))).toEqual(drawnFields(traffic).slice(2));
    expect(rules).toEqual([]);
  });

  test('in continuous read at scattered addresses, as from a cache', async () => {
    const traffic = bus().repeat(40, (each, n) =>
      each.quadIoRead(8 * (noise(2, n + 1)[1] * 13), noise(8, noise(2, n + 1)[1] + 1), {
        mode: 0xa0,
        continuous: true,
      }),
    );
    const { transactions, rules } = await run(traffic.draw().sample(200e6));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });

  test('in continuous read whose addresses spell Read Data on one lane', async () => {
    // With bit 2 of each address nibble clear and both mode nibbles' set, IO2 reads 03h.
    const traffic = bus().repeat(12, (each, n) =>
      each.quadIoRead(0x2a8800 + 32 * n, noise(32, n + 1), { mode: 0xe4, continuous: true }),
    );
    const { transactions } = await run(anonymous(traffic), { chip: 'W25Q128FV' });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  });

  test('follows --start where the traffic would suggest otherwise', async () => {
    const traffic = bus().jedecId().readStatus(0);
    expect((await run(traffic)).rules).toEqual([]);
    expect((await run(traffic, { start: 'qpi' })).info.start).toMatch(/^qpi/);
  });

  test('is not taken for QPI because boot code sends QPI commands blind', async () => {
    const traffic = bus()
      .releasePowerDown({ qpi: true })
      .enableReset({ qpi: true })
      .resetDevice({ qpi: true })
      .jedecId()
      .readStatus(0);
    const { info, rules } = await run(traffic);
    expect(info.start).toBe('spi');
    expect(rules).toEqual([]);
  });
});

test('a capture too slow for its clock is doubtful throughout, with names or without', async () => {
  const traffic = sequence(bus({ periodNs: 62.5, gapNs: 2000 }), 'read');
  const { transactions } = await run(traffic.draw().sample(24e6));
  expect(transactions.filter(({ doubtful }) => !doubtful)).toEqual([]);
  const polls = bus({ periodNs: 62.5, gapNs: 2000 }).repeat(20, (each) => each.readStatus(0));
  const unnamed = await run(polls.draw().unnamed().sample(24e6));
  expect(unnamed.transactions.filter(({ doubtful }) => !doubtful)).toEqual([]);
  expect(unnamed.check.causes.map(({ rule }) => rule)).toEqual(['capture/undersampled']);
});

describe('a shared bus', () => {
  const display = (each, n) => each.frame([host([0x2a + (n % 2), ...noise(4, n)])], { select: 'LCD' });

  test('gives the flash, not the busier device', async () => {
    const traffic = bus().repeat(6, (each, n) => each.repeat(5, display).read(4 * n, noise(4, n + 1)));
    const { info, transactions } = await run(traffic.draw().unnamed().sample(200e6));
    expect(info).toMatchObject({ channels: { cs: 'D0' }, other_chips: [] });
    expect(transactions).toHaveLength(6);
  });

  test('gives the busiest of two flash chips, and names the other', async () => {
    const traffic = sequence(sequence(bus(), 'read', {}, 4), 'read', { select: 'CS2' }, 9);
    const { info } = await run(traffic.draw().unnamed().sample(200e6));
    expect(info).toMatchObject({ channels: { cs: 'D6' }, other_chips: ['D0'] });
    expect(info.notices[0].message).toContain('--map cs=D0');
  });

  test('takes no slow signal for a second chip', async () => {
    const traffic = sequence(bus({ gapNs: 20_000 }), 'read', {}, 16);
    expect((await run(traffic.draw().square('LED', 104_000).unnamed().sample(200e6))).info.other_chips).toEqual([]);
  });

  test.each([false, true])('with no flash is refused, with what each channel looks like (named: %s)', async (named) => {
    const waveform = bus()
      .repeat(20, (each, n) => each.frame([host([0x80 + 2 * n + 1]), chip(noise(2, n))]))
      .draw()
      .sample(200e6);
    const failure = await run(named ? waveform : waveform.unnamed()).catch((error) => error);
    expect(failure).toBeInstanceOf(CaptureError);
    expect(failure.message).toMatch(/like a clock with a period of 40 ns[\s\S]*always high[\s\S]*--map/);
  });
});
