import type { Chip } from '../chip/chip.js';
import type { ConditionalLimit } from '../chip/definition.js';
import { PARAMETERS, plainSymbol } from '../chip/parameters.js';
import { hex } from '../units.js';
import type { KnownBits } from './limit-bits.js';

/** What a limit can depend on, apart from the supply. Null where it doesn't apply or isn't known. */
export interface Situation {
  readonly opcode: number | null;
  readonly qpi: boolean;
  readonly dpi?: boolean;
  readonly doubleRate?: boolean;
  /** The clocks from a read's address to its data. */
  readonly gapClocks: number | null;
  readonly address: number | null;
  readonly bits?: KnownBits;
  /** The opcode of the operation that a reset cut short. */
  readonly interrupted?: number;
  /** The opcode that a deselect, a reset or a suspend follows. */
  readonly after?: number;
}

export const ANY_SITUATION: Situation = { opcode: null, qpi: false, gapClocks: null, address: null };

/** The limit over all candidates: breaking the loosest is a violation, and only the strictest can be called met. */
export interface Bounds {
  /** A key of `PARAMETERS`, and the datasheet's own symbol for it. */
  readonly symbol: string;
  readonly shown: string;
  readonly loosest: number | null;
  readonly strictest: number | null;
  /** The candidates that ask for more than the loosest. */
  readonly stricter: readonly { readonly name: string; readonly limit: number }[];
  /** The commands that have this figure to themselves, such as `QPI reads`. */
  readonly scope: string | null;
}

function applies(figure: ConditionalLimit, situation: Situation, volts?: number): boolean {
  const { opcode, qpi, dpi, doubleRate = false, gapClocks, address, bits, interrupted, after } = situation;
  return (
    (volts === undefined || volts >= (figure.fromVolts ?? 0)) &&
    (!figure.opcodes || (opcode !== null && figure.opcodes.includes(opcode))) &&
    (!figure.qpiDummyClocks || (qpi && figure.qpiDummyClocks.includes(gapClocks ?? -1))) &&
    (!figure.gapClocks || figure.gapClocks.includes(gapClocks ?? -1)) &&
    (!figure.bus || figure.bus === (qpi ? 'qpi' : dpi ? 'dpi' : 'spi')) &&
    (figure.doubleRate ?? doubleRate) === doubleRate &&
    (!figure.after || figure.after.includes(after ?? -1)) &&
    (!figure.when || Object.entries(figure.when).every(([bit, value]) => (bits?.[bit] ?? value) === value)) &&
    (!figure.interrupts || figure.interrupts.includes(interrupted ?? -1)) &&
    (address === null || address % (figure.alignBytes ?? 1) === 0)
  );
}

const loosestFirst = (symbol: string) => (a: number, b: number) => (PARAMETERS[symbol].bound === 'min' ? a - b : b - a);

/** The loosest of the figures in the supply's own band; of all of them, where the supply isn't known. */
function choose(figures: readonly ConditionalLimit[], symbol: string, volts?: number): ConditionalLimit | undefined {
  const band = volts === undefined ? 0 : Math.max(...figures.map(({ fromVolts = 0 }) => fromVolts));
  const order = loosestFirst(symbol);
  return figures.filter(({ fromVolts = 0 }) => fromVolts >= band).sort((a, b) => order(a.limit, b.limit))[0];
}

const isSpecific = ({ opcodes, qpiDummyClocks, gapClocks, bus, doubleRate, interrupts, after }: ConditionalLimit) =>
  Boolean(opcodes || qpiDummyClocks || gapClocks || bus || doubleRate || interrupts || after);

const inShort = (opcodes: readonly number[]) =>
  opcodes.length > 4 ? `${opcodes.length} commands` : opcodes.map((opcode) => hex(opcode)).join(' ');

function scopeOf(figure: ConditionalLimit): string {
  const { opcodes = [], qpiDummyClocks, gapClocks, bus, doubleRate, interrupts, after } = figure;
  if (after) return `after ${inShort(after)}`;
  if (interrupts) return 'operation cut short';
  if (qpiDummyClocks) return 'QPI reads';
  const gaps = gapClocks && `gap ${gapClocks.length > 2 ? `from ${Math.min(...gapClocks)}` : gapClocks.join(' or ')}`;
  return [inShort(opcodes), bus?.toUpperCase(), doubleRate && 'double rate', gaps].filter(Boolean).join(' ');
}

function limitOf(chip: Chip, symbols: readonly string[], situation: Situation, volts?: number) {
  for (const symbol of symbols.flatMap((each) => [each, plainSymbol(each)])) {
    const figures = (chip.timing[symbol] ?? []).filter((figure) => applies(figure, situation, volts));
    const byGap = figures.filter(({ gapClocks }) => gapClocks);
    const specific = choose(byGap.length > 0 ? byGap : figures.filter(isSpecific), symbol, volts);
    const general = choose(
      figures.filter((figure) => !isSpecific(figure)),
      symbol,
      volts,
    );
    const shownAs = (figure: ConditionalLimit) => figure.symbol ?? chip.symbols[symbol] ?? symbol;
    if (specific && (specific.limit !== general?.limit || shownAs(specific) !== shownAs(general)))
      return { name: chip.name, symbol, shown: shownAs(specific), limit: specific.limit, scope: scopeOf(specific) };
    if (general) return { name: chip.name, symbol, shown: shownAs(general), limit: general.limit, scope: null };
  }
  return null;
}

/** Looks up the first of these symbols that each chip has. Chips that lack the command have no say. */
export function findBounds(
  chips: readonly Chip[],
  symbols: readonly string[],
  situation: Situation,
  volts?: number,
): Bounds {
  const able = chips.filter((chip) => situation.opcode === null || chip.commands.has(situation.opcode));
  const all = (able.length > 0 ? able : chips).map((chip) => limitOf(chip, symbols, situation, volts));
  const found = all.filter((each) => each !== null);
  if (found.length < all.length) {
    const last = symbols[symbols.length - 1];
    const symbol = plainSymbol(last) in PARAMETERS ? plainSymbol(last) : last;
    return { symbol, shown: symbol, loosest: null, strictest: null, stricter: [], scope: null };
  }
  found.sort((a, b) => loosestFirst(a.symbol)(a.limit, b.limit));
  const [{ symbol, shown, limit, scope }] = found;
  const stricter = found.filter((each) => each.limit !== limit);
  return { symbol, shown, loosest: limit, strictest: found[found.length - 1].limit, stricter, scope };
}
