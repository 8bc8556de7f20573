/** The order in which faults are to be fixed, since each layer works only on top of those before it. */
const LAYERS = ['power', 'signal', 'capture', 'wiring', 'mode', 'protocol', 'symptom'] as const;

export interface Rank {
  layer: (typeof LAYERS)[number];
  /** Its consequences, which are counted under it and not listed beside it. A name that ends in `/` is a group. */
  explains?: readonly string[];
  /** Where it has them: by default in its own frames and in findings that cite one; from its first on; or anywhere. */
  reach?: 'frame' | 'onward' | 'capture';
  /** It is a cause only if it spoils at least half of the transactions. */
  whenWidespread?: true;
  /** For a message that ends in no advice. */
  fix?: string;
}

const WRONG_DATA = ['protocol/read-mismatch', 'protocol/not-erased'];
const WRONG_ANSWERS = [...WRONG_DATA, 'protocol/no-response', 'protocol/status-mismatch', 'protocol/wrong-id'];
const WRONG_FRAMES = [
  'protocol/partial-byte',
  'protocol/wrong-length',
  'protocol/unsupported',
  'protocol/out-of-range',
];
const GARBLED = [...WRONG_ANSWERS, ...WRONG_FRAMES];
const UNREADABLE = ['protocol/', 'rpmc/', 'capture/'];

const SIGNAL: Rank = { layer: 'signal', explains: GARBLED, reach: 'capture', fix: 'Check the driver and the trace' };
const TOO_EARLY: Rank = { layer: 'power', explains: WRONG_ANSWERS, fix: 'Wait longer after VCC rises' };
const WIRING: Rank = { layer: 'wiring', explains: UNREADABLE, reach: 'capture', fix: "Check the host's SPI set-up" };
/** What else is measured in frames that the chip never saw as such is beside the point. */
const FRAMING: Rank = { ...WIRING, explains: [...UNREADABLE, 'timing/'] };
const WRONG_MODE: Rank = { layer: 'mode', explains: GARBLED };
const TOO_FAST: Rank = { layer: 'protocol', explains: WRONG_ANSWERS, reach: 'onward' };
const SYMPTOM: Rank = { layer: 'symptom' };

/** By rule, or else by group. A `capture/` rule without a row is never a cause. */
const RANKS: Readonly<Record<string, Rank>> = {
  'signal/supply': {
    ...SIGNAL,
    layer: 'power',
    explains: [...GARBLED, 'signal/'],
    fix: 'Check the regulator and the decoupling',
  },
  'timing/tVSL': { ...TOO_EARLY, explains: [...WRONG_ANSWERS, 'signal/supply'] },
  'timing/tPUW': { ...TOO_EARLY, explains: [...WRONG_ANSWERS, 'protocol/no-write-enable'], reach: 'onward' },
  'signal/': SIGNAL,

  'capture/undersampled': { layer: 'capture', explains: GARBLED, whenWidespread: true, fix: 'Sample faster' },
  'capture/unknown-level': {
    layer: 'symptom',
    whenWidespread: true,
    fix: 'Look for two drivers, or an unset register',
  },
  'capture/stuck-line': { layer: 'wiring', explains: [...WRONG_DATA, 'capture/missing-lanes'], reach: 'capture' },

  'bus/': FRAMING,
  'bus/bit-order': WIRING,
  'bus/data-swapped': WIRING,
  'bus/hold-low': { ...WIRING, reach: 'frame' },
  'bus/undriven': { ...WIRING, reach: 'frame', fix: 'Drive the lane whenever it is clocked' },

  'protocol/foreign-command': {
    layer: 'mode',
    explains: [...GARBLED, 'protocol/stuck-in-qpi', 'protocol/quad-disabled', 'protocol/no-write-enable'],
    reach: 'onward',
    fix: 'Set the driver up for this part',
  },
  'protocol/status-cleared': { layer: 'mode', explains: ['protocol/quad-disabled'], reach: 'onward' },
  'protocol/address-width': { layer: 'mode', explains: [...GARBLED, 'protocol/page-wrap'], reach: 'onward' },
  // What the chip makes of a one-lane command can put it in further modes.
  'protocol/stuck-in-qpi': { layer: 'mode', explains: [...GARBLED, 'protocol/stuck-in-continuous'], reach: 'onward' },
  'protocol/stuck-in-continuous': { ...WRONG_MODE, reach: 'onward' },
  'protocol/powered-down': WRONG_MODE,
  'protocol/quad-disabled': WRONG_MODE,
  'protocol/dummy-clocks': { layer: 'mode', explains: WRONG_DATA, reach: 'onward' },

  'timing/fCLK': { ...TOO_FAST, explains: [...WRONG_ANSWERS, 'timing/tCLH', 'timing/tCLL'] },
  'timing/tCLQV': TOO_FAST,
  'timing/tDVCH': TOO_FAST,
  'timing/tCHDX': TOO_FAST,
  'timing/': { layer: 'protocol', explains: WRONG_ANSWERS },
  // A Write Enable that the chip was too busy for is missed by the write after it.
  'protocol/busy': { layer: 'protocol', explains: [...WRONG_ANSWERS, 'protocol/no-write-enable'] },
  'protocol/': { layer: 'protocol', explains: WRONG_ANSWERS, fix: "Compare the driver with the chip's datasheet" },
  'rpmc/root-key': { layer: 'protocol', fix: 'Keep the capture and its logs as secret as the key' },
  'rpmc/': { layer: 'protocol', fix: 'Check the key and the bytes of the message' },

  'protocol/no-response': {
    layer: 'protocol',
    explains: WRONG_DATA,
    fix: 'Find what keeps the chip from driving its output',
  },
  'protocol/wrong-id': SYMPTOM,
  'protocol/status-mismatch': SYMPTOM,
  'protocol/read-mismatch': SYMPTOM,
  'protocol/not-erased': { layer: 'protocol' },
};

const groupOf = (rule: string): string => rule.slice(0, rule.indexOf('/') + 1);

/** Null for a rule that is never a cause. */
export const rankOf = (rule: string): Rank | null => RANKS[rule] ?? RANKS[groupOf(rule)] ?? null;

export const depthOf = (rule: string): number => LAYERS.indexOf(rankOf(rule)?.layer ?? 'symptom');

export const usualFix = (rule: string): string => rankOf(rule)?.fix ?? RANKS[groupOf(rule)]?.fix ?? '';

/** Nothing explains itself, or a fault of a layer beneath it. */
export function explains(cause: string, effect: string): boolean {
  const names = rankOf(cause)?.explains;
  if (!names || cause === effect || depthOf(effect) < depthOf(cause)) return false;
  return names.includes(effect) || names.includes(groupOf(effect));
}
