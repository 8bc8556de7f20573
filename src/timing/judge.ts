import type { Chip } from '../chip/chip.js';
import { PARAMETERS, plainSymbol } from '../chip/parameters.js';
import type { Sampling } from '../demux/bus.js';
import type { Finding } from '../findings.js';
import type { TimingRow } from '../report.js';
import { formatQuantity, tidy } from '../units.js';
import { Check } from './check.js';
import { gradeOf, type Measurement, VIOLATED } from './doubt.js';
import { LimitBits } from './limit-bits.js';
import { ANY_SITUATION, findBounds, type Situation } from './limits.js';
import { histogramOf, Row } from './row.js';
import { Sighting, Survey } from './survey.js';

/** The chips that the capture may be of. The array is replaced when they change. */
export interface Candidates {
  readonly candidates: readonly Chip[];
  readonly lookalikes: readonly { readonly chip: Chip }[];
  readonly label: string;
  /** No option and no ID says what the chip is, so it may be any of `knownParts`. */
  readonly mayBeAnyPart: boolean;
  knownParts(): Iterable<Chip>;
}

const ORDER = Object.keys(PARAMETERS);
const ALWAYS_LISTED = ['FR', 'tCLH', 'tCLL', 'tSLCH', 'tCHSH', 'tSHSL', 'tDVCH', 'tCHDX', 'tCLQV', 'tCLQX'];
/** Limits from here on in `PARAMETERS` are long enough to be measured between frames, with no need to see clocks. */
const FIRST_WAIT = ORDER.indexOf('tRESET');
/** Limits between /CS and another pin, or itself. */
const ON_SELECT = /^t(SLCH|CHSH|SHCH|CHSL|SHSL|SHQZ|WHSL|SHWL)/;
/** Waits from /CS rising to /CS falling. Those edges lie within the clock's rest, so it can only show one too short. */
const BETWEEN_SELECTS = /^timing\/t(DP|RES|RST|SUS)$/;
const NO_SELECT = '/CS was not captured';

/** Holds measurements against the chip's limits, and keeps the table of verdicts. */
export class Judge {
  /** Why limits on edges that were never measured could not be. */
  unseenReason: string | null = null;
  /** Why a pass on edges doesn't hold for the whole capture. */
  blindReason: string | null = null;
  /** False where /CS wasn't captured, and its edges are made up. */
  seesSelect = true;
  readonly bits = new LimitBits();
  private readonly rows = new Map<string, Row>();
  /** The rows whose limit was sought in a chip that has limits. */
  private readonly lookedUp = new Set<Row>();
  /** Each row's sightings, by limit and situation. */
  private readonly sightings = new Map<Row, Map<string, Sighting>>();

  constructor(
    private readonly chips: Candidates,
    readonly sampling: Sampling,
    /** Picks the datasheet's band. */
    public volts: number | undefined,
    private readonly keepHistograms: boolean,
  ) {}

  /** Finds the first of these symbols that the chip has. */
  check(symbols: readonly string[], situation: Situation = ANY_SITUATION): Check {
    const bounds = findBounds(this.chips.candidates, symbols, situation, this.volts);
    const key = `${bounds.symbol} ${bounds.shown} ${bounds.loosest}`;
    const row = this.rows.get(key) ?? new Row(bounds, this.keepHistograms);
    this.rows.set(key, row);
    if (this.hasLimits) this.lookedUp.add(row);
    const elsewhere = this.chips.lookalikes.flatMap(({ chip }) => {
      const hasIt = situation.opcode === null || chip.commands.has(situation.opcode);
      const limit = hasIt ? findBounds([chip], symbols, situation, this.volts).loosest : null;
      return limit === null ? [] : { name: chip.name, limit };
    });
    const sighting = this.chips.mayBeAnyPart ? this.sightingOf(row, symbols, situation) : null;
    return new Check(row, bounds, sighting, elsewhere);
  }

  /** Counts a measurement, and says whether it proves a violation. */
  breaks(check: Check, measurement: Measurement, index: number): boolean {
    if (!this.seesSelect && ON_SELECT.test(check.row.symbol)) return false;
    return check.record(measurement, index);
  }

  /** `what` says what happened, with the value in it. */
  finding({ row, elsewhere }: Check, measurement: Measurement, what: string, advice = row.parameter.advice): Finding {
    const { rule, unit, bound, unprovable } = row.parameter;
    const figure = formatQuantity(row.limit ?? 0, unit);
    const excess = formatQuantity(Math.abs(measurement.value - (row.limit ?? 0)), unit);
    // Where rounding makes the two figures alike, the difference is spelled out.
    const alike = figure === formatQuantity(measurement.value, unit);
    const limit =
      bound === 'min'
        ? `needs ${figure}${alike ? `, which is ${excess} more` : ''}`
        : `allows ${figure}${alike ? `, which is ${excess} less` : ''}`;
    const other = elsewhere.find((part) => gradeOf(measurement, bound, part.limit, part.limit) !== VIOLATED);
    const unless = other ? `, though the ${other.name}, which has the same ID, may allow it` : '';
    return {
      rule,
      severity: unprovable || other ? 'warning' : 'error',
      parameter: row.shown,
      at_ns: tidy(measurement.startNs),
      end_ns: tidy(measurement.endNs),
      measured: tidy(measurement.value),
      limit: row.limit,
      unit,
      message: `${what}; ${this.chips.label} ${limit}${unless}. ${advice}.`,
    };
  }

  histogram(shown: TimingRow): { value: number; count: number }[] {
    return histogramOf(this.rows.values(), shown);
  }

  report(): TimingRow[] {
    const measured = [...this.rows.values()].filter((row) => row.count > 0 || row.sawZeroDelay || row.sawSkew);
    const rows = [...measured, ...this.unseenRows(measured)];
    rows.sort((a, b) => ORDER.indexOf(a.symbol) - ORDER.indexOf(b.symbol) || (a.limit ?? 0) - (b.limit ?? 0));
    return rows.map((row) => {
      const onEdges = ORDER.indexOf(row.symbol) < FIRST_WAIT;
      const needsSelect = !this.seesSelect && (ON_SELECT.test(row.symbol) || BETWEEN_SELECTS.test(row.parameter.rule));
      const report = row.report(this.sampling, {
        blind: needsSelect ? NO_SELECT : onEdges ? this.blindReason : null,
        unseen: needsSelect && ON_SELECT.test(row.symbol) ? NO_SELECT : onEdges ? this.unseenReason : null,
        unlimited: this.whyUnlimited(row),
      });
      const sightings = this.chips.mayBeAnyPart && report.verdict === 'no-limit' && this.sightings.get(row);
      return sightings ? { ...report, ...this.survey.verdict([...sightings.values()]) } : report;
    });
  }

  /** A warning for each measurement of an unknown chip that no known part allows. */
  notices(): Finding[] {
    if (!this.chips.mayBeAnyPart) return [];
    return [...this.sightings].flatMap(([row, own]) => this.survey.warning(row.symbol, [...own.values()]) ?? []);
  }

  private get survey(): Survey {
    return new Survey(() => this.chips.knownParts(), this.volts);
  }

  private sightingOf(
    row: Row,
    symbols: readonly string[],
    { opcode, qpi, gapClocks, doubleRate }: Situation,
  ): Sighting {
    const own = this.sightings.get(row) ?? new Map<string, Sighting>();
    const key = `${symbols} ${opcode} ${qpi} ${gapClocks} ${doubleRate}`;
    const sighting = own.get(key) ?? new Sighting(symbols, { opcode, qpi, gapClocks, doubleRate, address: null });
    this.sightings.set(row, own.set(key, sighting));
    return sighting;
  }

  private get hasLimits(): boolean {
    return Object.keys(this.chips.candidates[0].timing).length > 0;
  }

  private whyUnlimited(row: Row): string | null {
    const { candidates, label } = this.chips;
    if (!this.hasLimits) return null;
    if (!this.lookedUp.has(row)) return 'it was measured before the chip gave its ID; name the chip with --chip';
    return candidates.length > 1 ? 'not every candidate chip has this limit' : `${label} has no such limit`;
  }

  /** A row for each limit that nothing was held against. */
  private unseenRows(measured: readonly Row[]): Row[] {
    const { candidates } = this.chips;
    const own = Object.keys(candidates[0].timing);
    // Candidates may spell one limit differently, as tCLQV and tCLQV1.
    const covers = (row: Row, symbol: string) => row.symbol === symbol || plainSymbol(row.symbol) === symbol;
    return (own.length > 0 ? own : ALWAYS_LISTED).flatMap((symbol) => {
      const figures = candidates[0].timing[symbol] ?? [];
      // Where every figure names its commands, as for two sizes of block, each is a limit of its own.
      const split = figures.length > 0 && figures.every(({ opcodes }) => opcodes);
      const spellings = [symbol, `${symbol}1`].filter((each) => each in PARAMETERS);
      return (split ? figures.map(({ opcodes }) => opcodes?.[0] ?? null) : [null])
        .map((opcode) => ({
          ...findBounds(candidates, spellings, { ...ANY_SITUATION, opcode }, this.volts),
          symbol,
          shown: candidates[0].symbols[symbol] ?? symbol,
        }))
        .filter(({ loosest }) => !measured.some((row) => covers(row, symbol) && (!split || row.limit === loosest)))
        .map((bounds) => new Row(bounds, false));
    });
  }
}
