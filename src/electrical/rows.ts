import type { Chip } from '../chip/chip.js';
import { ELECTRICAL_PARAMETERS, type ElectricalSymbol } from '../chip/parameters.js';
import type { TimingRow } from '../report.js';
import { Check } from '../timing/check.js';
import type { Judge } from '../timing/judge.js';
import type { Bounds } from '../timing/limits.js';
import { histogramOf, Row } from '../timing/row.js';

const SYMBOLS = Object.keys(ELECTRICAL_PARAMETERS) as ElectricalSymbol[];

/** Why a row can be left open, where the candidates agree. */
const DOUBTS: Record<ElectricalSymbol, string> = {
  tCLCH: 'it is near the limit, or the edges are no slower than the probes and the sample rate may have made them',
  tVSL: 'the supply rises too slowly to tell just when it reached its least',
  tPUW: "it depends on the level from which the chip counts, somewhere on the supply's ramp",
};

/** All three are least values. */
function boundsOf(chips: readonly Chip[], symbol: ElectricalSymbol): Bounds {
  const all = chips
    .map(({ name, electrical, generic }) => ({ name, limit: (generic ? null : electrical?.[symbol]) ?? Number.NaN }))
    .sort((a, b) => a.limit - b.limit);
  const shown = chips[0].symbols[symbol] ?? symbol;
  if (all.some(({ limit }) => Number.isNaN(limit)))
    return { symbol, shown, loosest: null, strictest: null, stricter: [], scope: null };
  const stricter = all.filter(({ limit }) => limit > all[0].limit);
  return { symbol, shown, loosest: all[0].limit, strictest: all[all.length - 1].limit, stricter, scope: null };
}

/** The rows of the timing table that come from the electrical table. */
export class ElectricalRows {
  private readonly rows = new Map<string, Row>();
  private checks = new Map<ElectricalSymbol, Check>();
  private chips: readonly Chip[] = [];

  constructor(
    private readonly judge: Judge,
    private readonly keepHistograms: boolean,
  ) {}

  check(chips: readonly Chip[], symbol: ElectricalSymbol): Check {
    if (chips !== this.chips) this.checks = new Map();
    this.chips = chips;
    let check = this.checks.get(symbol);
    if (check) return check;
    const bounds = boundsOf(chips, symbol);
    const key = `${symbol} ${bounds.loosest}`;
    const row = this.rows.get(key) ?? new Row(bounds, this.keepHistograms, ELECTRICAL_PARAMETERS[symbol]);
    check = new Check(row, bounds, null);
    this.rows.set(key, row);
    this.checks.set(symbol, check);
    return check;
  }

  /** `unseen` says why a limit could not be measured. */
  report(chips: readonly Chip[], unseen: (symbol: ElectricalSymbol) => string | null): TimingRow[] {
    return SYMBOLS.flatMap((symbol) => {
      const own = this.check(chips, symbol).row;
      const measured = [...this.rows.values()].filter((row) => row.symbol === symbol && row.count > 0);
      return (measured.length > 0 ? measured : own.limit === null ? [] : [own]).map((row) => {
        const unlimited = chips[0].generic ? null : 'the datasheet gives no such limit';
        // Their doubt is far larger on one side than on the other, so one figure would mislead.
        const { doubt: _, ...report } = row.report(this.judge.sampling, {
          blind: null,
          unseen: unseen(symbol),
          unlimited,
        });
        const isOpen = report.verdict === 'unresolved' && !report.note?.includes('--chip');
        return isOpen ? { ...report, note: DOUBTS[symbol], needs_sample_rate_hz: null } : report;
      });
    });
  }

  histogram(shown: TimingRow): { value: number; count: number }[] {
    return histogramOf(this.rows.values(), shown);
  }
}
