import { fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

/** The W25Q128FV's fastest clock, that of its Read Data, and its longest output delay (9.6). */
const SHORTEST_PERIOD_NS = 1e3 / 104;
const SHORTEST_READ_PERIOD_NS = 20;
const LONGEST_DELAY_NS = 7;

const WIRED = { chip: 'W25Q128FV', map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };

export function dice(seed: number) {
  const bytes = noise(4096, seed + 1);
  let used = 8;
  const between = (low: number, high: number) => low + ((high - low) * (bytes[used++] * 256 + bytes[used++])) / 65536;
  const pick = <T>(...choices: T[]) => choices[Math.floor(between(0, choices.length))];
  return { between, pick };
}

/** Legal traffic whose clock steps between rates of `least` to `most` samples a clock, and an analyzer's view of it. */
export function coarseTraffic(seed: number, least: number, most: number, duties = [0.5, 0.5, 0.45, 0.55]) {
  const { between, pick } = dice(seed);
  const rateHz = pick(
    ...[10e6, 24e6, 50e6, 100e6, 125e6, 200e6, 250e6, 400e6].filter((hz) => (least * 1e9) / hz > SHORTEST_PERIOD_NS),
  );
  const sampleNs = 1e9 / rateHz;
  const board = { spiMode: pick(0, 3) as 0 | 3, tCLQV: between(2, LONGEST_DELAY_NS), idle: pick('0z11', '1111') };
  const duty = pick(...duties);
  const hostDelayNs = pick(0, between(0, 2));
  const traffic = bus(board);
  // A crystal and the analyzer's are often in a simple ratio.
  const locked = [4 / 3, 1.5, 5 / 3, 2, 2.4, 2.5, 3, 4].filter((samples) => samples >= least && samples <= most);
  const fast = () => pick(between(least, most), between(least, most), pick(...locked) ?? least);
  const steps = [...pick([], [pick(12, between(6, 20))]), fast(), ...pick([], [], [fast()], [between(6, 20), fast()])];
  let address = 0;
  for (const samples of steps) {
    const periodNs = samples * sampleNs;
    const highNs = periodNs * duty;
    const select = () => Math.max(periodNs * between(0.5, 2), 10);
    traffic.timing({
      periodNs,
      highNs,
      tDVCH: periodNs - highNs - hostDelayNs,
      tSLCH: select() + periodNs / 2,
      tCHSH: select(),
    });
    for (let frames = pick(1, 3, 6); frames > 0; frames--) {
      address += 256 * Math.ceil(between(1, 2000));
      const data = noise(Math.ceil(between(1, pick(8, 40))), seed + address);
      const plain = periodNs >= SHORTEST_READ_PERIOD_NS ? traffic.read : traffic.fastRead;
      const reads = [
        plain,
        traffic.fastRead,
        traffic.dualOutputRead,
        traffic.dualIoRead,
        traffic.quadOutputRead,
        traffic.quadIoRead,
      ];
      const read = () => pick(...reads)(address, data);
      const write = () => traffic.writeEnable().program(address, data).pollUntilReady(1, between(1000, 2000));
      traffic.timing({ gapNs: Math.max(periodNs * between(2, 20), 100) });
      pick<() => unknown>(read, read, read, read, write, () => traffic.jedecId())();
    }
  }
  const capture = traffic.draw().sample(rateHz, { phase: between(0, 1) });
  return { capture, sampleNs, about: { seed, rateHz, steps, duty, hostDelayNs, ...board } };
}

/** Decodes it, and sorts out the frames that are doubtful, those that are wrong and don't say so, and false alarms. */
export async function judge({ capture, sampleNs }: ReturnType<typeof coarseTraffic>, options: object = WIRED) {
  const { transactions, check } = await run(capture, options);
  const wrong = transactions.filter((transaction) => {
    const drawn = capture.frames.find(({ startNs }) => Math.abs(startNs - transaction.start_ns) <= sampleNs);
    return !transaction.doubtful && JSON.stringify(fieldsOf([transaction])[0]) !== JSON.stringify(drawn?.fields);
  });
  const alarms = check.findings.filter(({ rule, severity }) => severity !== 'info' && !rule.startsWith('capture/'));
  return { transactions, check, wrong, alarms, doubtful: transactions.filter(({ doubtful }) => doubtful) };
}
