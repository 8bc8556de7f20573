import type { Options } from '../../src/options.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

export const MAP = 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3';

/** A bus that keeps the limits of all the chips; the W25Q64ESDR-TD must let go within 2 ns. */
export const legalBus = (options?: Parameters<typeof bus>[0]) => bus({ tSHQZ: 1, ...options });

/** Runs with the channels named, on a W25Q128FV unless told. `row` is a symbol's measured row, else its unseen one. */
export async function judged(input: Parameters<typeof run>[0], options: Options = {}) {
  const result = await run(input, { chip: 'W25Q128FV', map: MAP, ...options });
  const { timing, findings } = result.check;
  const row = (symbol: string, limit?: number) => {
    const rows = timing.filter((each) => each.parameter === symbol && (limit === undefined || each.limit === limit));
    const found = rows.find(({ count }) => count > 0) ?? rows[0];
    if (!found) throw new Error(`No ${symbol} in ${timing.map((each) => `${each.parameter} ${each.limit}`)}`);
    return found;
  };
  return { ...result, row, broken: findings.filter(({ rule }) => rule.startsWith('timing/')) };
}
