import { gapOf, type Layout } from '../../demux/layout.js';
import type { Decoded } from '../../transaction.js';
import { bareHex, formatCount } from '../../units.js';
import {
  allOf,
  type Board,
  capitalised,
  has,
  isArrayRead,
  type Reporter,
  type Sighting,
  type Watcher,
  withdraw,
} from '../sighting.js';

/** The odds against chance that it takes: to warn, and to stand by that after a read which was whole. */
const TELLING_ODDS = 32;
const LASTING_ODDS = 4096;
/** An error of more clocks than this is no slip in a setting, unless it is Fast Read's whole dummy byte. */
const MOST_SLIP_CLOCKS = 4;

/** All the reads so far of one command, each with the same clocks too many or too few. */
interface Streak {
  readonly first: Decoded;
  readonly layout: Layout;
  last: Decoded;
  count: number;
  /** The clocks past the last whole byte. */
  readonly spare: number;
  /** The errors, in clocks, that would leave every read a multiple of four bytes long. */
  slips: number[];
  odds: number;
  held: Decoded[];
  gone: number;
}

const byteClocksOf = ({ dataLanes, beatsPerClock }: Layout): number => 8 / dataLanes / beatsPerClock;
const dataClocksOf = ({ clocks }: Decoded, { dataStart }: Layout): number => clocks - dataStart;
const SLIPS = [1, -1, 2, -2, 3, -3, MOST_SLIP_CLOCKS, -MOST_SLIP_CLOCKS];

/** Reads that are all too long or too short by the same few clocks. */
export class DummyClocks implements Watcher {
  /** By opcode. Null once its reads have differed, as those of a host that just cuts them short do. */
  private readonly streaks = new Map<number | null, Streak | null>();
  /** Reads without dummy clocks overrun too, so that is the controller's habit. */
  private overruns = false;

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  get held(): readonly Decoded[] {
    const [oldest] = this.open.filter(({ held }) => held.length > 0).sort((a, b) => a.held[0].index - b.held[0].index);
    return oldest?.held ?? [];
  }

  watch(sighting: Sighting): void {
    const { decoded, command, layout } = sighting;
    if (command?.direction !== 'read') return;
    if (layout.dataStart === layout.addressEnd) {
      if (decoded.data.length > 0 && !has(decoded, 'capture/truncated'))
        this.overruns ||= dataClocksOf(decoded, layout) % byteClocksOf(layout) !== 0;
      return;
    }
    const streak = this.streaks.get(decoded.opcode);
    if (streak === null || !isArrayRead(sighting) || has(decoded, 'capture/truncated')) return;
    if (streak && gapOf(streak.layout) !== gapOf(layout)) {
      this.conclude(streak, TELLING_ODDS);
      this.streaks.delete(decoded.opcode);
    }
    this.add(decoded, layout);
  }

  settle(): void {
    for (const streak of this.open) this.conclude(streak, TELLING_ODDS);
  }

  private get open(): Streak[] {
    return [...this.streaks.values()].filter((streak) => streak !== null);
  }

  private add(decoded: Decoded, layout: Layout): void {
    const byteClocks = byteClocksOf(layout);
    const clocks = dataClocksOf(decoded, layout);
    const spare = clocks % byteClocks;
    const possible = byteClocks === 8 ? [...SLIPS, -8] : SLIPS;
    const fresh = { first: decoded, layout, last: decoded, count: 0, spare, slips: possible, odds: 1, gone: 0 };
    const streak = this.streaks.get(decoded.opcode) ?? { ...fresh, held: [] };
    streak.slips = streak.slips.filter((slip) => clocks > slip && (clocks - slip) % (4 * byteClocks) === 0);
    // An error of whole bytes shows only in the addresses: each read starts where the host believes the last ended.
    const step = (decoded.address ?? 0) - (streak.last.address ?? 0);
    const follows = (slip: number) => step >= 16 && step === streak.last.data.length - slip / byteClocks;
    const inSequence = streak.count > 0 && streak.slips.some(follows);
    if (inSequence) streak.slips = streak.slips.filter(follows);
    const [slip] = streak.slips;
    const differs = spare === 0 ? slip === undefined || step === streak.last.data.length : false;
    if (spare !== streak.spare || differs) {
      this.conclude(streak, LASTING_ODDS);
      this.streaks.set(decoded.opcode, null);
      return;
    }
    if (spare !== 0) streak.odds *= byteClocks * (Math.abs(slip) === 1 ? 2 : 1);
    else if (inSequence) streak.odds *= 4;
    streak.last = decoded;
    streak.count++;
    streak.held.push(decoded);
    this.streaks.set(decoded.opcode, streak);
  }

  private conclude(streak: Streak, odds: number): void {
    const { held } = streak;
    streak.held = [];
    if (streak.odds < odds || this.overruns || this.board.isMiswired()) streak.gone += held.length;
    else if (held.length + streak.gone > 0) {
      for (const decoded of held) withdraw(decoded, ['protocol/dummy-clocks']);
      this.reporter.blame({ rule: 'protocol/dummy-clocks', message: describe(streak) }, held, streak.gone);
      streak.gone = 0;
    }
  }
}

function describe({ first, last, count, layout, spare, slips }: Streak): string {
  const own = layout.dataStart - layout.modeEnd;
  const mode = layout.modeEnd - layout.addressEnd;
  const reads = capitalised(allOf(count, `${bareHex(first.opcode ?? 0).toUpperCase()}h read`, first, last));
  const slip = slips.find((each) => own + mode + each >= 0);
  const shift = (clocks: number) => formatCount(Math.abs(clocks) * layout.dataLanes * layout.beatsPerClock, 'bit');
  const fault =
    slip === undefined
      ? `end ${formatCount(spare, 'clock')} into a byte, so the host counts other dummy clocks than the chip and gets its data shifted`
      : slip > 0
        ? `are ${formatCount(slip, 'clock')} too long, so the host waits too many dummy clocks and misses the first ${shift(slip)} of its data`
        : `are ${formatCount(-slip, 'clock')} too short, so the host waits too few dummy clocks and takes ${shift(slip)} of them for data`;
  const gap = `${formatCount(own, 'dummy clock')}${mode > 0 ? ` after the ${mode} of the mode bits` : ''}`;
  const otherwise = slip === undefined || own + slip < 0 ? 'N' : own + slip;
  return `${reads} ${fault}. Set the controller to ${gap}. If the chip is configured for the host's count, use --dummy ${first.lanes.startsWith('4') ? 'qpi:' : ''}${bareHex(first.opcode ?? 0)}=${otherwise}.`;
}
