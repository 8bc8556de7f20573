import type { Chip } from '../chip/chip.js';
import type { Finding } from '../findings.js';
import type { TimingRow } from '../report.js';
import { formatQuantity, tidy } from '../units.js';
import { ANY_SITUATION, findBounds, type Situation } from './limits.js';
import { PARAMETERS, plainSymbol } from './parameters.js';
import { type Measurement, Row } from './row.js';

/** A limit as it applies in one situation. */
export interface Check {
  readonly row: Row;
  readonly strictest: number | null;
}

/** The chips that the capture may be of. The array is replaced when they change. */
export interface Suspects {
  readonly candidates: readonly Chip[];
  readonly label: string;
}

const ORDER = Object.keys(PARAMETERS);
const ALWAYS_LISTED = ['FR', 'tCLH', 'tCLL', 'tSLCH', 'tCHSH', 'tSHSL', 'tDVCH', 'tCHDX', 'tCLQV', 'tCLQX'];
/** Limits from here on in `PARAMETERS` are long enough to be measured between frames, with no need to see clocks. */
const FIRST_WAIT = ORDER.indexOf('tRESET');

/** Holds measurements against the chip's limits, and keeps the table of verdicts. */
export class Judge {
  /** Why limits on edges that were never measured could not be. */
  unseenReason: string | null = null;
  /** Why a pass on edges doesn't hold for the whole capture. */
  blindReason: string | null = null;
  private readonly rows = new Map<string, Row>();

  constructor(
    private readonly suspects: Suspects,
    readonly doubtNs: number,
    private readonly volts: number | undefined,
    private readonly keepHistograms: boolean,
  ) {}

  /** Finds the first of these symbols that the chip has. */
  check(symbols: readonly string[], situation: Situation = ANY_SITUATION): Check {
    const { symbol, loosest, strictest } = findBounds(this.suspects.candidates, symbols, situation, this.volts);
    const key = `${symbol} ${loosest}`;
    const row = this.rows.get(key) ?? new Row(symbol, loosest, this.keepHistograms);
    this.rows.set(key, row);
    return { row, strictest };
  }

  /** An interval between two edges. */
  interval(startNs: number, endNs: number): Measurement {
    const value = endNs - startNs;
    return { value, low: value - this.doubtNs, high: value + this.doubtNs, startNs, endNs };
  }

  /** Counts a measurement, and says whether it proves a violation. */
  breaks(check: Check, measurement: Measurement, index: number): boolean {
    return check.row.record(measurement, check.strictest, index);
  }

  /** `what` says what happened, with the value in it. */
  finding({ row }: Check, measurement: Measurement, what: string): Finding {
    const { rule, unit, bound, advice, unprovable } = row.parameter;
    const limit = `${bound === 'min' ? 'needs' : 'allows'} ${formatQuantity(row.limit ?? 0, unit)}`;
    return {
      rule,
      severity: unprovable ? 'warning' : 'error',
      parameter: row.symbol,
      at_ns: tidy(measurement.startNs),
      end_ns: tidy(measurement.endNs),
      measured: tidy(measurement.value),
      limit: row.limit,
      unit,
      message: `${what}; ${this.suspects.label} ${limit}. ${advice}.`,
    };
  }

  histogram({ parameter, limit }: TimingRow): { value: number; count: number }[] {
    const bins = this.rows.get(`${parameter} ${limit}`)?.histogram ?? [];
    return [...bins].map(([value, count]) => ({ value, count })).sort((a, b) => a.value - b.value);
  }

  report(): TimingRow[] {
    const measured = [...this.rows.values()].filter((row) => row.count > 0);
    const rows = [...measured, ...this.unseenRows(measured)];
    rows.sort((a, b) => ORDER.indexOf(a.symbol) - ORDER.indexOf(b.symbol) || (a.limit ?? 0) - (b.limit ?? 0));
    return rows.map((row) => {
      const onEdges = ORDER.indexOf(row.symbol) < FIRST_WAIT;
      return row.report(this.doubtNs, onEdges ? this.blindReason : null, onEdges ? this.unseenReason : null);
    });
  }

  private unseenRows(measured: readonly Row[]): Row[] {
    const { candidates } = this.suspects;
    const own = Object.keys(candidates[0].timing);
    const symbols = own.length > 0 ? own : ALWAYS_LISTED;
    // Candidates may spell one limit differently, as tCLQV and tCLQV1.
    const covers = (row: Row, symbol: string) => row.symbol === symbol || plainSymbol(row.symbol) === symbol;
    return symbols
      .filter((symbol) => !measured.some((row) => covers(row, symbol)))
      .map((symbol) => {
        const opcode = candidates[0].timing[symbol]?.every(({ opcodes }) => opcodes)
          ? candidates[0].timing[symbol][0].opcodes?.[0]
          : null;
        const { loosest } = findBounds(candidates, [symbol], { ...ANY_SITUATION, opcode: opcode ?? null }, this.volts);
        return new Row(symbol, loosest, false);
      });
  }
}
