import type { Measured } from '../analog/digitize.js';
import type { EdgeFinder } from '../analog/edge-finder.js';
import { LEAST, MOST } from '../analog/supply-trace.js';
import { PINS, type Pin } from '../demux/bus.js';
import type { Wiring } from '../demux/pin-mapper.js';
import type { SupplySource } from '../report.js';
import type { Candidates } from '../timing/judge.js';
import { formatVolts } from '../units.js';
import { ElectricalLimits } from './limits.js';

/** The chip's supply, and the range that it surely lies in. */
export interface Supply {
  readonly volts: number;
  readonly least: number;
  readonly most: number;
  /** `range`: nothing shows it, so it may be any that the chip runs on. */
  readonly source: SupplySource | 'range';
}

export const PIN_NAMES: Record<Pin, string> = {
  cs: '/CS',
  clk: 'CLK',
  io0: 'IO0',
  io1: 'IO1',
  io2: 'IO2',
  io3: 'IO3',
  reset: '/RESET',
};

/** An output is high within this of its supply (VOH). */
export const OUTPUT_DROP = 0.2;
/** An oscilloscope's gain and offset are good to about this. */
const ACCURACY = { share: 0.02, volts: 0.02 };

/** A record's analog channels on the chip's pins, with what is known of the chip and its supply. */
export class Bench {
  private cached: ElectricalLimits | null = null;
  /** What the `vcc` channel showed while the chip was selected. */
  private seen = { least: Number.POSITIVE_INFINITY, most: Number.NEGATIVE_INFINITY, volts: Number.NEGATIVE_INFINITY };

  constructor(
    readonly measured: Measured,
    readonly wiring: () => Wiring,
    readonly chips: () => Candidates,
    private readonly givenVolts: number | undefined,
  ) {}

  get limits(): ElectricalLimits {
    const { candidates } = this.chips();
    if (this.cached?.chips !== candidates) this.cached = new ElectricalLimits(candidates);
    return this.cached;
  }

  /** What a message calls the chip whose limit it quotes. */
  get chipName(): string {
    return this.limits.isKnown ? this.chips().label : 'a usual flash chip';
  }

  /** Undefined for a pin that wasn't captured, or only as logic. */
  finderOn(pin: Pin): EdgeFinder | undefined {
    const channel = this.wiring()[pin];
    return channel && this.measured.finders.get(channel);
  }

  /** The pins whose volts can be held against a datasheet. */
  *grounded(): Generator<[Pin, EdgeFinder]> {
    for (const pin of PINS) {
      const finder = this.finderOn(pin);
      if (finder && !finder.line.isOffset) yield [pin, finder];
    }
  }

  /** How far a reading of this size may be from the truth. */
  tolerance(volts: number): number {
    return this.measured.isSimulated ? 1e-3 : ACCURACY.share * Math.abs(volts) + ACCURACY.volts;
  }

  /** Notes the supply during a frame. */
  watch(startNs: number, endNs: number): void {
    const own = this.measuredSupply(startNs, endNs);
    if (!own) return;
    const { least, most, volts } = this.seen;
    this.seen = {
      least: Math.min(least, own.least),
      most: Math.max(most, own.most),
      volts: Math.max(volts, own.volts),
    };
  }

  /** Over all the frames so far: from the `vcc` channel, else `--vcc`, else the chip's output, else its datasheet. */
  get supply(): Supply | null {
    const { seen, givenVolts } = this;
    const range = this.limits.supplyVolts;
    if (Number.isFinite(seen.volts)) return { ...seen, source: 'channel' };
    if (givenVolts !== undefined) return { volts: givenVolts, least: givenVolts, most: givenVolts, source: 'option' };
    const volts = this.outputHigh;
    if (Number.isNaN(volts)) return range && { volts: range[0], least: range[0], most: range[1], source: 'range' };
    const most = volts + this.tolerance(volts) + OUTPUT_DROP;
    // An output that is too low for the chip may have been divided on its way to the probe.
    const isLow = range !== null && most < range[0];
    return { volts, least: volts - this.tolerance(volts), most: isLow ? range[1] : most, source: 'output' };
  }

  supplyAt(startNs: number, endNs: number): Supply | null {
    return this.measuredSupply(startNs, endNs) ?? this.supply;
  }

  /** The level that the chip drives IO1 to; NaN if that isn't seen. A pull-up may lead to another rail. */
  get outputHigh(): number {
    const line = this.finderOn('io1')?.line;
    return line?.swing?.drivenRises && line.swing.edges > 1 && !line.isOffset
      ? line.settledHigh * line.factor
      : Number.NaN;
  }

  private measuredSupply(startNs: number, endNs: number): Supply | null {
    const bins = this.measured.supply?.bins;
    if (!bins?.count) return null;
    const first = Math.min(bins.find(startNs), bins.count - 1);
    let [least, most] = [-bins.value(first, LEAST), bins.value(first, MOST)];
    for (let bin = first + 1; bin < bins.count && bins.fromNs(bin) <= endNs; bin++) {
      least = Math.min(least, -bins.value(bin, LEAST));
      most = Math.max(most, bins.value(bin, MOST));
    }
    const slack = this.tolerance(most);
    const volts = (bins.value(first, MOST) - bins.value(first, LEAST)) / 2;
    return { volts, least: least - slack, most: most + slack, source: 'channel' };
  }
}

/** `at 3.3 V`, for a limit that depends on the supply. */
export function atSupply({ volts, source }: Supply): string {
  if (source === 'range') return 'at any supply that it runs on';
  return `at ${source === 'output' ? `the ${formatVolts(volts)} that its output shows` : formatVolts(volts)}`;
}
