import type { Chip } from '../chip/chip.js';
import type { ConditionalLimit } from '../chip/definition.js';
import { PARAMETERS, plainSymbol } from './parameters.js';

/** What a limit can depend on, apart from the supply. Null where it doesn't apply or isn't known. */
export interface Situation {
  readonly opcode: number | null;
  readonly qpiDummyClocks: number | null;
  readonly address: number | null;
}

export const ANY_SITUATION: Situation = { opcode: null, qpiDummyClocks: null, address: null };

/** The limit over all candidates: breaking the loosest is a violation, and only the strictest can be called met. */
export interface Bounds {
  readonly symbol: string;
  readonly loosest: number | null;
  readonly strictest: number | null;
}

function applies(figure: ConditionalLimit, { opcode, qpiDummyClocks, address }: Situation, volts?: number): boolean {
  return (
    (volts === undefined || volts >= (figure.fromVolts ?? 0)) &&
    (!figure.opcodes || (opcode !== null && figure.opcodes.includes(opcode))) &&
    (!figure.qpiDummyClocks || (qpiDummyClocks !== null && figure.qpiDummyClocks.includes(qpiDummyClocks))) &&
    (address === null || address % (figure.alignBytes ?? 1) === 0)
  );
}

const loosestFirst = (symbol: string) => (a: number, b: number) => (PARAMETERS[symbol].bound === 'min' ? a - b : b - a);

function limitOf(chip: Chip, symbols: readonly string[], situation: Situation, volts?: number) {
  for (const symbol of symbols.flatMap((each) => [each, plainSymbol(each)])) {
    const figures = (chip.timing[symbol] ?? []).filter((figure) => applies(figure, situation, volts));
    const specific = figures.filter((figure) => figure.opcodes || figure.qpiDummyClocks);
    const fitting = specific.length > 0 ? specific : figures;
    const band = volts === undefined ? 0 : Math.max(...fitting.map(({ fromVolts = 0 }) => fromVolts));
    const limits = fitting.filter(({ fromVolts = 0 }) => fromVolts >= band).map(({ limit }) => limit);
    if (limits.length > 0) return { symbol, limit: limits.sort(loosestFirst(symbol))[0] };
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
    return { symbol: plainSymbol(last) in PARAMETERS ? plainSymbol(last) : last, loosest: null, strictest: null };
  }
  found.sort((a, b) => loosestFirst(a.symbol)(a.limit, b.limit));
  return { symbol: found[0].symbol, loosest: found[0].limit, strictest: found[found.length - 1].limit };
}
