import fc from 'fast-check';
import { expect, it } from 'vitest';
import { play, sessions } from '../properties/session.js';
import { bytewise, type Habit, isBetweenBytes, pausing, random, WIRED, withoutSelect } from './hosts.js';

type Host = (next: () => number) => [habit: Habit, gapNs: () => number];

/** Each host, with the share of its frames that must come out sure. */
const HOSTS: [string, number, Host][] = [
  ['never pauses', 0.95, (next) => [() => 0, () => 200 * next()]],
  ['pauses between bytes', 0.95, (next) => [bytewise(() => 300 + 60 * next()), () => 3000 + 3000 * next()]],
  [
    'refills a FIFO every 64 clocks',
    0.8,
    (next) => [(clock, frame) => (clock % 64 === 0 && isBetweenBytes(clock, frame) ? 900 : 0), () => 3000 * next()],
  ],
  [
    'is interrupted for longer than it rests',
    0.8,
    (next) => [bytewise(() => (next() < 0.02 ? 20_000 + 50_000 * next() : 200)), () => 1500 + 1000 * next()],
  ],
  ['pauses as long as it rests', 0.4, (next) => [bytewise(() => 1000 + 500 * next()), () => 860 + 500 * next()]],
];

it.each(HOSTS)(
  'a frame is right or marked, and nothing is raised, for a host that %s',
  async (_, share, host) => {
    let [right, drawn] = [0, 0];
    const property = fc.asyncProperty(sessions, fc.nat(), fc.boolean(), async (session, seed, sampled) => {
      const traffic = pausing(play(session).traffic.wait(20_000), ...host(random(seed)));
      const result = await withoutSelect(traffic, WIRED, sampled ? 500e6 : undefined);
      expect(result.wrong).toEqual([]);
      expect(result.rules.filter((rule) => !rule.startsWith('capture/'))).toEqual([]);
      right += result.right;
      drawn += result.drawn;
    });
    await fc.assert(property, { seed: 5, numRuns: 30 });
    expect(right / drawn).toBeGreaterThan(share);
  },
  60_000,
);
