/** Reads the names that designs and makers' models give to a flash bus's signals. */

/** `pad` is a whole lane. The others are its parts, as the module that names them sees it. */
export type Side = 'pad' | 'output' | 'input' | 'enable';

interface Named {
  /** The words that say which bus it is, or that it is some inner copy: `flash` in `flash_csb`, `next` in `sck_next`. */
  readonly family: readonly string[];
}

export interface SelectName extends Named {
  readonly role: 'select';
  /** Other words follow the pin's, as in `cs_auto`. */
  readonly isDerived: boolean;
}

export interface ClockName extends Named {
  readonly role: 'clock';
  /** 0 for `sck`, 1 for `flash_clk`, 2 for a plain `clk`, which may be the system's. */
  readonly doubt: number;
}

export interface LaneName extends Named {
  readonly role: 'lane';
  /** Null for an enable that all lanes share. */
  readonly lane: number | null;
  readonly side: Side;
  /** `dq` in `dq_o[1]`. Empty where a word such as `mosi` gives the lane, or in a bare `oe`. */
  readonly stem: string;
  /** Only a serial bus has such a name, where any module may have a `data`. */
  readonly isSure: boolean;
  /** `sdo` is IO1 on a chip and IO0 on a host. `lane` is the chip's. */
  readonly isTurnable: boolean;
  /** Undefined where the name doesn't say, as `oen` doesn't. */
  readonly activeLow?: boolean;
}

export type PinName = SelectName | ClockName | LaneName;

/** One bit of a vector. */
export interface Element {
  readonly index: number;
  readonly width: number;
}

const BUS = /^([qo]?spi|flash|sf|nor|rom|mem|xip)$/;
const POLARITY = /^(n|b|l|x|neg|ni|no|nb|bar)$/;
const PORT = /^(o|i|out|in|io|pad|pads|pin|port|write|wire)$/;
const SELECT = /^[nx]?(s?cs|ss|s?ce|ssel|csel|chipselect)[nbx]?$/;
const SERIAL_CLOCK = /^(sck|sclk|sclock|dclk|cclk)$/;
const CLOCK = /^([fm]?clk|clock|ck|scl)$/;
const STEM = '(sdio|sio|qio|dio|io|dq|qd|sd|data|dat|d)';
const ONLY_STEM = new RegExp(`^${STEM}$`);
const VAGUE_STEM = /^(data|dat|d|)$/;
const SIDES: readonly [Side, RegExp][] = [
  ['enable', new RegExp(`^${STEM}?(n?oe[nb]{0,2}|outen[nb]?|en[nb]?|enable|t|tri|tristate|hiz|dir|drive)$`)],
  ['output', new RegExp(`^${STEM}?(o|out|output|write|tx|to)$`)],
  ['input', new RegExp(`^${STEM}?(i|in|input|read|rx|from)$`)],
];
const LANE_WORDS = [/^(mosi|copi|pico|si)$/, /^(miso|cipo|poci|so)$/, /^n?wp[nb]?$/, /^n?(hold|hd)[nb]?$/];
/** What a datasheet puts beside a lane's number, as in `Vpp_W_DQ2`. */
const SECOND_USE = /^(vpp|w|acc|n?(reset|rst)[nb]?)$/;
/** The pins of ST's and Micron's parts, and Winbond's model's name for IO0. */
const SHORT_LANES: Readonly<Record<string, number>> = { d: 0, dio: 0, q: 1, w: 2 };

export const isBusWord = (word: string): boolean => BUS.test(word);
const isNumber = (word: string) => /^\d/.test(word);
const sideOf = (word: string) => (ONLY_STEM.test(word) ? undefined : SIDES.find(([, form]) => form.test(word)));

function wordsOf(leaf: string): string[] {
  const spaced = leaf
    .replace(/([a-z]{2}|^[io])([A-Z])/g, '$1_$2')
    .replace(/([A-Z]{2})([A-Z][a-z]{2})/g, '$1_$2')
    .toLowerCase()
    .replace(/(q?spi|flash)/g, '_$1_');
  return spaced.match(/[a-z]+|\d+/g) ?? [];
}

/** The words around the one at `at` that tell its bus from others. */
function familyAround(words: readonly string[], at: number): [before: string[], after: string[]] {
  const before = words.slice(0, at).filter((word) => !PORT.test(word) && !/^(n|chip|slave)$/.test(word));
  const rest = words.slice(at + 1).filter((word) => !PORT.test(word) && !isNumber(word));
  // A second `_n` is the next state.
  const polarity = rest.findIndex((word) => POLARITY.test(word));
  return [before, rest.filter((_, place) => place !== polarity)];
}

function controlName(words: readonly string[], width: number): PinName | null {
  const bare = words.filter((word) => !POLARITY.test(word) && !PORT.test(word) && !BUS.test(word)).join('_');
  const picks = words.some((word) => BUS.test(word) || /^(chip|slave)$/.test(word));
  const select = words.findIndex(
    (word) => SELECT.test(word) || (picks && /^sel(ect)?$/.test(word)) || (word === bare && /^(n?s|sn)$/.test(word)),
  );
  if (select >= 0 && width <= 8) {
    const [before, after] = familyAround(words, select);
    return { role: 'select', family: [...before, ...after], isDerived: !after.every(isBusWord) };
  }
  const clock = words.findIndex(
    (word) => SERIAL_CLOCK.test(word) || CLOCK.test(word) || (bare === 'c' && word === bare),
  );
  if (clock < 0 || width > 1) return null;
  const family = familyAround(words, clock).flat();
  return { role: 'clock', family, doubt: !CLOCK.test(words[clock]) ? 0 : family.some(isBusWord) ? 1 : 2 };
}

function polarityOf(enable: string, words: readonly string[]): boolean | undefined {
  if (/(noe|b|nn|t|tri|tristate|hiz)$/.test(enable) || words.some((word) => POLARITY.test(word))) return true;
  return /(oen|dir)$/.test(enable) ? undefined : false;
}

/** A lane's number follows a word for the lane or its side: `dq_2_o`, `sdo2`, but not `spi2_mosi`. */
const numberAt = (words: readonly string[]): number =>
  words.findLastIndex(
    (word, at) => at > 0 && isNumber(word) && (ONLY_STEM.test(words[at - 1]) || sideOf(words[at - 1]) !== undefined),
  );

function laneName(all: readonly string[], index: number | null): LaneName | null {
  const at = numberAt(all);
  if (at >= 0 && index !== null) return null;
  const lane = at >= 0 ? Number(all[at]) : index;
  // `DO_IO1` says the same thing twice, where `io1_do` is what is sent to the pad.
  const words = all.filter((word, place) => place !== at && !(place === at - 2 && /^d[io]$/.test(word)));
  const worded = LANE_WORDS.findIndex((form) => words.some((word) => form.test(word)));
  // `sdo0_i` is an output that some wrapper takes in.
  const sided = words.filter(sideOf).sort((a, b) => b.length - a.length);
  const enable = sided.find((word) => sideOf(word)?.[0] === 'enable');
  const [side, form] = sideOf(enable ?? sided[0] ?? '') ?? ['pad' as const];
  const stem =
    words.findLast((word) => ONLY_STEM.test(word)) ??
    sided.map((word) => sideOf(word)?.[1].exec(word)?.[1]).find(Boolean) ??
    '';
  const isPart = (word: string) => [ONLY_STEM, POLARITY, PORT, ...LANE_WORDS].some((each) => each.test(word));
  const family = words.filter((word) => !isPart(word) && !sideOf(word) && !(at >= 0 && SECOND_USE.test(word)));
  const name = { role: 'lane', family, lane, side, stem, isSure: !VAGUE_STEM.test(stem), isTurnable: false } as const;
  if (lane !== null && lane > 3) return null;
  if (enable && form) {
    const isForLanes = stem !== '' || (worded < 0 && /oe|outen/.test(enable));
    return isForLanes ? { ...name, activeLow: polarityOf(enable, words) } : null;
  }
  if (worded >= 0 && lane === null) return { ...name, lane: worded, side: 'pad', stem: '', isSure: true };
  // A vector `mosi[3:0]` is the host's side of four lanes.
  if (worded >= 0 && index !== null)
    return worded < 2 ? { ...name, side: worded ? 'input' : 'output', isSure: true } : null;
  if (lane !== null)
    return stem !== '' || side !== 'pad' || (family.length > 0 && family.every(isBusWord)) ? name : null;
  if (side !== 'pad') return { ...name, lane: side === 'input' ? 0 : 1, side: 'pad', stem: '', isTurnable: true };
  const short = words.filter((word) => !BUS.test(word) && !POLARITY.test(word)).join('_');
  return Object.hasOwn(SHORT_LANES, short)
    ? { ...name, family: words.filter(isBusWord), lane: SHORT_LANES[short], stem: '', isTurnable: short !== 'w' }
    : null;
}

/** What a signal's name, less its scope and its index, says that it is. */
export function readPinName(leaf: string, element: Element | null): PinName | null {
  const words = wordsOf(leaf);
  const width = element?.width ?? 1;
  const control = controlName(words, width);
  if (control) return words.some((word) => /^(n?[oi]e[nb]?|en[nb]?|enable|t)$/.test(word)) ? null : control;
  // An octal controller's first four lanes are a quad bus.
  if (width > (words.some((word) => /spi|flash/.test(word)) && words.some((word) => /^(dq|s?io)$/.test(word)) ? 8 : 4))
    return null;
  return laneName(words, element && width > 1 ? element.index : null);
}
