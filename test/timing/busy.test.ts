import { describe, expect, it } from 'vitest';
import { ms, us } from './datasheets.js';
import { judged, legalBus } from './judged.js';

const programming = () => legalBus().writeEnable().program(0, 'a55a');
const erasing = () => legalBus().writeEnable().erase(0).readStatus(0x03);

describe('a time that the chip owes', () => {
  it('is unresolved where the polls around its end straddle the limit', async () => {
    const { row, rules } = await judged(programming().pollUntilReady(1, 2 * ms));
    expect(row('tPP')).toMatchObject({ verdict: 'unresolved', needs_sample_rate_hz: null });
    expect(row('tPP').note).toMatch(/polls .* too far apart/);
    expect(rules).toEqual([]);
  });

  it('is unresolved where no poll saw it end, and not seen with no poll at all', async () => {
    const open = await judged(programming().readStatus(0x03));
    expect(open.row('tPP')).toMatchObject({ verdict: 'unresolved', note: 'no status poll saw it end' });
    expect(
      (
        await judged(
          programming()
            .wait(9 * ms)
            .read(0, 'a55a'),
        )
      ).row('tPP').verdict,
    ).toBe('not-seen');
  });

  it('is violated once, also where the capture ends first', async () => {
    const { broken } = await judged(programming().repeat(5, (bus) => bus.wait(1 * ms).readStatus(0x03)));
    expect(broken).toMatchObject([{ parameter: 'tPP', severity: 'error' }]);
    expect(broken[0].message).toMatch(/^Page Program at #1 was still busy after 5.003 ms; W25Q128FV allows 3 ms/);
  });

  it('is bounded by the bytes of one long poll', async () => {
    // A byte takes 1 ms.
    const poll = (read: string) => judged(programming().readStatus(read, { periodNs: 125 * us, tSLCH: 40 }));
    expect((await poll('000000000000')).row('tPP').verdict).toBe('met');
    expect((await poll('030300000000')).row('tPP').verdict).toBe('unresolved');
    expect((await poll('030303030300')).row('tPP').verdict).toBe('violated');
  });

  it('leaves out the time suspended', async () => {
    const resumed = () =>
      erasing()
        .wait(200 * ms)
        .readStatus(0x03)
        .suspend()
        .wait(500 * ms)
        .resume();
    const quick = await judged(
      resumed()
        .wait(195 * ms)
        .pollUntilReady(),
    );
    expect(quick.row('tSE').verdict).toBe('met');
    expect(quick.row('tSE').worst / ms).toBeCloseTo(395, 1);
    const slow = await judged(
      resumed()
        .wait(205 * ms)
        .pollUntilReady(),
    );
    expect(slow.broken).toMatchObject([{ parameter: 'tSE' }]);
    expect(slow.broken[0].message).toMatch(/405 ms, not counting its time suspended/);
  });

  it('is not proved by suspends that no poll confirms', async () => {
    const traffic = erasing().repeat(280, (bus) =>
      bus
        .wait(1.5 * ms)
        .suspend()
        .wait(30 * us)
        .resume(),
    );
    const { row, rules } = await judged(traffic.readStatus(0x00));
    expect(row('tSE').verdict).toBe('unresolved');
    expect(rules).toEqual([]);
  });

  it('is not blamed on a program while an erase that nobody polled may be running', async () => {
    const waited = (waitNs: number) =>
      judged(
        legalBus()
          .writeEnable()
          .erase(0)
          .wait(waitNs)
          .writeEnable()
          .program(0, 'a55a')
          .pollUntilReady(4, 10 * ms),
      );
    const soon = await waited(5 * ms);
    expect(soon.broken).toEqual([]);
    expect(soon.row('tPP')).toMatchObject({ verdict: 'unresolved', note: expect.stringMatching(/earlier operation/) });
    expect((await waited(401 * ms)).broken).toMatchObject([{ parameter: 'tPP' }]);
  });

  it('is that of a sector or a page for the security registers', async () => {
    const traffic = legalBus()
      .writeEnable()
      .eraseSecurity(0x1000)
      .pollUntilReady(1, 401 * ms);
    traffic
      .writeEnable()
      .programSecurity(0x1000, 'a5')
      .pollUntilReady(1, 3.1 * ms);
    expect((await judged(traffic)).broken).toMatchObject([{ parameter: 'tSE' }, { parameter: 'tPP' }]);
  });

  it('is not judged for an operation that began before the capture', async () => {
    expect((await judged(legalBus().pollUntilReady(3, 300 * ms))).rules).toEqual([]);
  });
});

describe('a wait that the host owes', () => {
  it('is not owed after ABh on a chip that is awake', async () => {
    const { row, rules } = await judged(legalBus().readStatus(0).releasePowerDown().deviceId().readStatus(0));
    expect([row('tRES1').verdict, row('tRES2').verdict]).toEqual(['not-seen', 'not-seen']);
    expect(rules).toEqual([]);
  });

  it('after a suspend allows polls, and ends when one finds the chip ready', async () => {
    expect((await judged(erasing().suspend().pollUntilReady(2).read(0x80000, 'a55a'))).rules).toEqual([]);
  });

  it.each([
    [19.9, ['tSUS']],
    [20.1, []],
  ])('is tSUS from a resume to the next suspend, and from a suspend to a resume: %d µs', async (wait, parameters) => {
    const wanted = parameters.map((parameter) => ({ parameter }));
    expect(
      (
        await judged(
          erasing()
            .suspend()
            .wait(30 * us)
            .resume()
            .wait(wait * us)
            .suspend(),
        )
      ).broken,
    ).toMatchObject(wanted);
    expect(
      (
        await judged(
          erasing()
            .suspend()
            .wait(wait * us)
            .resume(),
        )
      ).broken,
    ).toMatchObject(wanted);
  });

  it('names both commands', async () => {
    const { broken } = await judged(
      legalBus()
        .powerDown()
        .wait(5 * us)
        .releasePowerDown()
        .wait(1 * us)
        .jedecId(),
    );
    expect(broken[0].message).toMatch(
      /^JEDEC ID began 1 µs after Release Power-down \/ ID at #1; W25Q128FV needs 3 µs/,
    );
  });
});
