import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rpmc } from '../../../src/model/rpmc/counters.js';

const ROOT = Buffer.from(Array.from({ length: 32 }, (_, i) => 3 * i + 1));
const OTHER = Buffer.alloc(32, 0x5a);
const KEY_DATA = Buffer.from('c0ffee01', 'hex');
const TAG = Buffer.from('0102030405060708090a0b0c', 'hex');

const sign = (key, ...parts) => createHmac('sha256', key).update(Buffer.concat(parts)).digest();
const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
const header = (type, counter, reserved = 0) => Buffer.of(0x9b, type, counter, reserved);
const signed = (head, field, root) => Buffer.concat([head.subarray(1), field, sign(sign(root, KEY_DATA), head, field)]);

const writeRoot = (key = ROOT) => Buffer.concat([header(0, 1).subarray(1), key, sign(key, header(0, 1)).subarray(4)]);
const update = (root = ROOT, counter = 1) => signed(header(1, counter), KEY_DATA, root);
const increment = (value, root = ROOT, counter = 1) => signed(header(2, counter), word(value), root);
const request = (root = ROOT) => signed(header(3, 1), TAG, root);
const answer = (value, root = ROOT, tag = TAG) =>
  Buffer.concat([Buffer.of(0x80), tag, word(value), sign(sign(root, KEY_DATA), tag, word(value))]);

/** Plays commands (bytes), statuses (numbers) and answers, numbering them from 0. */
function play(steps, rpmc = new Rpmc()) {
  const results = steps.map((step, index) => {
    if (typeof step === 'string') return rpmc[step]();
    if (typeof step === 'number') return rpmc.reply(Uint8Array.of(step), index);
    return step.answer ? rpmc.reply(step.answer, index) : rpmc.command(step, index);
  });
  const found = results.flatMap((result, i) => (result?.problems ?? []).map((p) => `${i} ${p.rule} ${p.severity}`));
  return { results, found, last: results.at(-1) };
}
const withKey = (steps) => play([update(), 0x80, ...steps], new Rpmc(ROOT));

describe('a correct session', () => {
  const { results, found, last } = play([
    ...[writeRoot(), 0x01, 0x80, update(), 0x80, increment(0), 0x80, request()],
    { answer: answer(1) },
  ]);

  it('only warns that the capture holds the key, and never repeats the key', () => {
    expect(found).toEqual(['0 rpmc/root-key warning']);
    expect(JSON.stringify(results)).not.toContain(ROOT.toString('hex'));
  });

  it('verifies every signature and names the fields', () => {
    expect([0, 3, 5, 7, 8].map((i) => results[i].meaning.details.signature_check)).toEqual(Array(5).fill('verified'));
    expect(results[3].meaning.details).toMatchObject({ type: 1, counter: 1, key_data: 'c0ffee01' });
    expect(last.meaning.details).toMatchObject({ success: true, tag: TAG.toString('hex'), counter_value: 1 });
    expect(last.meaning.summary).toBe('success, counter 1 = 1, signature verified');
  });

  it('says how long the chip may be busy, and whether it is', () => {
    const busy = results.map((result) => result.busy);
    expect(busy).toEqual(['tKEY', true, false, 'tHMAC', false, 'tINC2', false, 'tREQ', false]);
  });
});

describe('signatures', () => {
  it('are not judged without a key', () => {
    const { found, last } = play([update(OTHER), 0x80, increment(7), 0x80, request(), { answer: answer(9, OTHER) }]);
    expect(found).toEqual([]);
    expect(last.meaning.details).toMatchObject({ counter_value: 9, signature_check: 'unverified' });
  });

  it.each([
    ['update', update(OTHER), '--rpmc-key'],
    ['increment', increment(0, OTHER), '#0'],
    ['request', request(OTHER), '#0'],
  ])('of a wrong %s are one error, which changes no key', (_, command, cause) => {
    const { found, results, last } = withKey([command, 0x04, request()]);
    expect(found).toEqual(['2 rpmc/signature error']);
    expect(results[2].problems[0].message).toContain(cause);
    expect(last.meaning.details.signature_check).toBe('verified');
  });

  it('of a root key are judged by that key', () => {
    const wrong = Uint8Array.from(writeRoot()).with(62, 0);
    expect(play([wrong, 0x02, update(OTHER)]).found).toEqual(['0 rpmc/signature error', '0 rpmc/root-key warning']);
  });

  it('of the chip are judged too, and so is its tag', () => {
    expect(withKey([request(), { answer: answer(1, OTHER) }]).found).toEqual(['3 rpmc/signature error']);
    const stale = answer(1, ROOT, Buffer.alloc(12));
    expect(withKey([request(), { answer: stale }]).found).toEqual(['3 rpmc/signature warning']);
  });

  it('are not looked for in a cut answer, a busy one, or one to another command', () => {
    expect(withKey([request(), { answer: answer(1).subarray(0, 30) }]).found).toEqual([]);
    expect(withKey([request(), { answer: Buffer.alloc(49, 1) }]).found).toEqual([]);
    expect(withKey([increment(0), { answer: answer(1, OTHER) }]).found).toEqual([]);
  });

  it('are no error under a root key that the chip refused, or never confirmed', () => {
    expect(play([writeRoot(), 0x02, update(OTHER)]).found.slice(1)).toEqual(['1 rpmc/rejected warning']);
    expect(play([writeRoot(), update(OTHER)]).found.slice(1)).toEqual(['1 rpmc/signature warning']);
  });

  it('are no longer judged by a key that the chip has contradicted', () => {
    expect(withKey([update(OTHER), 0x80, increment(0, OTHER), update(OTHER)]).found).toHaveLength(1);
    expect(withKey([update(), 0x04, update(OTHER)]).found).toEqual(['3 rpmc/rejected warning']);
  });

  it("are not judged by another counter's key, or by one from before a reset, a power cycle or lost frames", () => {
    expect(withKey([increment(0, OTHER, 2)]).found).toEqual([]);
    for (const loss of ['reset', 'forget', 0x00]) {
      expect(withKey([loss, increment(0, OTHER), update(OTHER)]).found).toEqual(['4 rpmc/signature error']);
    }
  });

  it('follow a temporary root key, which is no secret', () => {
    const ones = Buffer.alloc(32, 0xff);
    expect(play([writeRoot(ones), 0x80, update(ones), 0x80, update()]).found).toEqual(['4 rpmc/signature error']);
  });
});

describe('refusals', () => {
  it.each([
    [writeRoot(), 64],
    [update(), 40],
    [increment(0), 40],
    [request(), 48],
  ])('of a wrong size are reported once (%#)', (command, bytes) => {
    for (const payload of [command.subarray(0, -1), Buffer.concat([command, Buffer.of(0)])]) {
      const { results, last } = play([payload, 0x04]);
      expect(results[0].problems[0]).toMatchObject({ rule: 'rpmc/length', severity: 'error' });
      expect(results[0].problems[0].message).toContain(`takes ${bytes}`);
      expect(last.problems).toEqual([]);
    }
  });

  it.each([
    ['type', signed(header(4, 1), TAG, ROOT)],
    ['counter', update(ROOT, 4)],
    ['byte', signed(header(3, 1, 1), TAG, ROOT)],
  ])('of a reserved %s are warned of once', (_, command) => {
    expect(play([command, 0x04]).found).toEqual(['0 rpmc/rejected warning']);
  });

  it('name the command, the reason and its cause, on the first poll only', () => {
    const { found, results } = withKey([increment(4), 0x80, increment(4), 0x10, 0x10]);
    expect(found).toEqual(['5 rpmc/rejected warning']);
    expect(results[5].problems[0].message).toMatch(/Increment .* at #4.*sent 4, and it was 5 after #2/);
    expect(withKey(['reset', request(), 0x08]).last.problems[0].message).toContain('a reset cleared it');
    expect(play([0x20, 0x20]).found).toEqual(['0 rpmc/rejected warning']);
  });

  it('are not read into a floating line', () => {
    expect(withKey([request(), 0xff]).last).toMatchObject({ problems: [], busy: null });
  });
});

it('holds an increment to the short time only where no counter can be switching', () => {
  const busyOf = (...steps) => withKey(steps).last.busy;
  expect(busyOf(increment(0), 0x80, increment(1))).toBe('tINC1');
  expect(busyOf(increment(0), increment(1))).toBe('tINC2');
  expect(busyOf(increment(0), 0x80, increment(0, ROOT, 2))).toBe('tINC2');
  expect(busyOf(increment(70000), 0x80, increment(70001))).toBe('tINC2');
});

it('describes an ignored command without acting on it', () => {
  const rpmc = new Rpmc();
  expect(rpmc.describe(writeRoot()).summary).toBe('Write Root Key Register, counter 1, signature verified');
  expect(play([0x80, update(OTHER)], rpmc).found).toEqual([]);
});

it('takes any bytes, and raises each rule at most once for a frame', () => {
  const bytes = fc.array(fc.constantFrom(0, 1, 2, 3, 4, 0x80, 0xff), { maxLength: 66, size: 'max' });
  const step = fc.oneof(bytes, fc.record({ answer: bytes }), fc.constantFrom(update(), request(), writeRoot()));
  const property = fc.property(fc.array(step), (steps) => {
    const asBytes = steps.map((s) => (s.answer ? { answer: Uint8Array.from(s.answer) } : Uint8Array.from(s)));
    const { found } = play(asBytes, new Rpmc(ROOT));
    expect(new Set(found).size).toBe(found.length);
  });
  fc.assert(property, { seed: 1 });
});
