import type { GapDefinition, RegisterDefinition } from './register-definition.js';

/**
 * What a command does to the chip. Commands with one effect obey the same rules; `none` is decoded and
 * changes nothing.
 */
export const EFFECTS = [
  'read',
  'program',
  'erase',
  'write-enable',
  'write-enable-volatile',
  'write-disable',
  'read-status',
  'write-status',
  'write-register',
  'suspend',
  'resume',
  'power-down',
  'release-power-down',
  'read-jedec-id',
  'read-device-id',
  'read-unique-id',
  'read-sfdp',
  'read-security',
  'program-security',
  'erase-security',
  'lock',
  'unlock',
  'read-lock',
  'read-lock-map',
  'write-lock-map',
  'add-to-lock-map',
  'exempt-sector',
  'write-lock',
  'enter-otp',
  'exit-otp',
  'set-bits',
  'enable-busy-output',
  'disable-busy-output',
  'set-burst-wrap',
  'set-read-parameters',
  'enter-qpi',
  'exit-qpi',
  'enter-4-byte',
  'exit-4-byte',
  'enable-reset',
  'reset',
  'rpmc-command',
  'rpmc-read',
  'access-bank',
  'write-extended-address',
  'write-volatile-config',
  'none',
] as const;
export type Effect = (typeof EFFECTS)[number];

export const LANE_MODES = [
  '1-1-1',
  '1-1-2',
  '1-2-2',
  '1-1-4',
  '1-4-4',
  '1-1D-1D',
  '1-1D-2D',
  '1-2D-2D',
  '1-1D-4D',
  '1-4D-4D',
] as const;

/** One row of a datasheet's instruction table. */
export interface CommandDefinition {
  readonly opcode: number;
  readonly name: string;
  /** Default `none`. */
  readonly effect?: Effect;
  /** The widths in SPI mode; D marks double rate. Default `1-1-1`. In QPI every phase has four lanes. */
  readonly lanes?: (typeof LANE_MODES)[number];
  /** The bus modes that accept it. Default `spi`; a chip with no way into QPI never uses the others. */
  readonly bus?: 'spi' | 'qpi' | 'both';
  /** 3 becomes 4 while the chip is in four-byte mode. Default 0. */
  readonly addressBytes?: 0 | 2 | 3 | 4;
  /** The address bits from A24 up that it implies. Its address then has three bytes in every mode. */
  readonly bank?: number;
  /** Whether that holds. Default: for the array, the security registers, the locks and registers. */
  readonly followsAddressMode?: boolean;
  /** Clocks that carry the M bits. Default 0. */
  readonly modeClocks?: number;
  /** Clocks between the mode bits and the data. Default 0. */
  readonly dummyClocks?: number;
  /** Dummy clocks in QPI. By default, array reads follow Set Read Parameters and others send as many dummy bits. */
  readonly qpiDummyClocks?: number;
  /** Dummy clocks in SPI while the chip is in four-byte mode, where they differ. */
  readonly fourByteDummyClocks?: number;
  /** Who sends the payload. Default: what the effect implies. */
  readonly direction?: 'read' | 'write' | 'none';
  /** Its mode bits can ask for continuous read. */
  readonly continuous?: boolean;
  /** Default: the chip's. */
  readonly continuousRule?: (typeof CONTINUOUS_RULES)[number];
  /** The address must be a multiple of this. */
  readonly alignBytes?: number;
  /** `burst`: wraps in SPI mode while Set Burst with Wrap is on. A `read-security` with `always` stays in its register. */
  readonly wrap?: 'burst' | 'always';
  /** What an erase clears; the whole chip if it has no address. */
  readonly eraseBytes?: number;
  /** What it may clear beyond that, where parts or addresses differ. Those bytes become unknown. */
  readonly mayEraseBytes?: number;
  /** A program that takes just this many bytes, and knows no pages. */
  readonly dataBytes?: number;
  /** Such a program has an address only the first time. The chip then counts it up, until Write Disable. */
  readonly autoIncrement?: boolean;
  /** The chip carries it out although whole bytes follow it. */
  readonly ignoresExtraBytes?: boolean;
  /** A program that /CS cuts inside a byte still writes the bytes before that one. */
  readonly ignoresPartialByte?: boolean;
  /** A program that erases its bytes first. */
  readonly overwrites?: boolean;
  /** On some parts the opcode is this 1-4-4 command, by its name. A frame whose address moves IO1-3 is read so. */
  readonly quadAlternative?: string;
  /** In place of the registers' own lists of opcodes: the register that it reads, or the first that it writes, from 1. */
  readonly register?: 1 | 2 | 3;
  /** The most registers that one status write can fill. Default 1. */
  readonly registerCount?: number;
  /** The symbol of the limit on how long it keeps the chip busy, such as `tPP`. */
  readonly busy?: string;
  /** It may also take no time at all. */
  readonly mayBeInstant?: boolean;
  /** A `power-down` that any pulse on /CS ends. */
  readonly wakesOnSelect?: boolean;
  /** The chip ignores it unless WEL is set. Default: what the effect implies. */
  readonly needsWriteEnable?: boolean;
  /** False for a `reset` that works without `enable-reset`. */
  readonly needsResetEnable?: boolean;
  /** A busy chip takes it too. */
  readonly whileBusy?: boolean;
  /** In SPI mode the chip ignores it unless `quadEnable` holds. Default: for quad lanes and for entering QPI. */
  readonly needsQuadEnable?: boolean;
  /** The register bits that it sets or clears, such as `{ LDSO: 1 }`. With `set-bits`, that is all it does. */
  readonly sets?: Readonly<Record<string, 0 | 1>>;
  /** The other command that its opcode stands for in QPI. */
  readonly inQpi?: Omit<CommandDefinition, 'opcode' | 'bus' | 'inQpi'>;
}

/** A figure of the AC table, in ns or for clock rates in MHz, with the conditions under which it applies. */
export interface ConditionalLimit {
  readonly limit: number;
  /** Only at this supply or above. */
  readonly fromVolts?: number;
  /** Only for these commands. */
  readonly opcodes?: readonly number[];
  /** Only in QPI, with one of these dummy counts (mode clocks included). */
  readonly qpiDummyClocks?: readonly number[];
  /** Only for reads with one of these gaps (mode clocks included), in either bus mode. */
  readonly gapClocks?: readonly number[];
  /** Only in this bus mode. */
  readonly bus?: 'spi' | 'dpi' | 'qpi';
  /** Only for frames with data on both clock edges; if false, only for the others. */
  readonly doubleRate?: boolean;
  /** Only where the address is a multiple of this. */
  readonly alignBytes?: number;
  /** Only while these register bits may have these values, such as `{ DC: 1 }`. An unknown bit may have either. */
  readonly when?: Readonly<Record<string, 0 | 1>>;
  /** For `tRST`: only after a reset that cut short an operation with one of these opcodes. */
  readonly interrupts?: readonly number[];
  /**
   * Only after one of these: for `tSHSL2` the command before (write or not), for `tDP` the power-down, for `tRST` the
   * power-down or suspend that the reset ended, and for `tESL` the one suspended.
   */
  readonly after?: readonly number[];
  /** The datasheet's own symbol for this figure, where it differs from the others'. */
  readonly symbol?: string;
}

/** Of several figures that apply, those naming the gap win, then those naming the command, then the highest band of a known supply, then the loosest. */
export type Limit = number | readonly ConditionalLimit[];

export const CONTINUOUS_RULES = ['m5-4', 'axh', 'complement', 'xip-bit'] as const;

/** A short way to give Winbond-like status registers. QE, CMP, WPS, SUS, SRP0, SRP1, SRL, LB1-3 and HOLD/RST get their roles by name. */
export interface StatusDefinition {
  /** The bits' names from S0 up, 8 for each register; null where reserved. S0 is busy and S1 the write enable latch. */
  readonly bits: readonly (string | null)[];
  /** Bits that a status write can't change, with their values, such as `{ QE: 1 }`. */
  readonly fixed?: Readonly<Record<string, 0 | 1>>;
  /** Bits that can be set and never cleared. */
  readonly oneTime?: readonly string[];
  /** Bits that 01h clears when it is given one byte. */
  readonly clearedByShortWrite?: readonly string[];
  /** 06h is refused while 50h is pending, and 50h while WEL is set. */
  readonly exclusiveEnables?: boolean;
  /** 04h cancels a pending 50h. */
  readonly cancellableVolatileEnable?: boolean;
}

/** Bytes protected at the top of the array, or at its other end; null where the datasheet lists nothing. */
export type ProtectedBytes = number | { readonly bottom: number } | null;

/** What each value of the `blockProtect` field protects: `sectors` while `protectSectors` holds, else `blocks`. */
export interface ProtectionDefinition {
  readonly blocks: readonly ProtectedBytes[];
  readonly sectors?: readonly ProtectedBytes[];
}

export interface SuspendDefinition {
  /** The opcodes that the chip ignores while an erase is suspended. */
  readonly erase: readonly number[];
  /** The same for a program; absent if a program can't be suspended. */
  readonly program?: readonly number[];
  /** The erases in whose suspend the chip ignores what it does in a program's. */
  readonly likeProgram?: readonly number[];
  /** The opcodes that need not wait for a suspend to take effect, beside polls and resets. */
  readonly atOnce?: readonly number[];
  /** The aligned region around a suspended erase that can't be used. Default: the range being erased. */
  readonly regionBytes?: number;
}

/** How the individual block locks behave. */
export interface LocksDefinition {
  /** They count beside the protection table, with no `blockLocks` bit to choose between the two. */
  readonly always?: boolean;
  /** Every block starts locked, with no setting to prevent it. */
  readonly atPowerUp?: 'locked';
  /** Default `locked`. */
  readonly afterReset?: 'locked' | 'unlocked' | 'kept' | 'unknown';
  /** Bit 0 of a lock's byte while it is locked. Default 1. */
  readonly lockedBit?: 0 | 1;
  /** Bit 1 of that byte freezes the lock until a reset. */
  readonly lockDown?: boolean;
  /** One lock covers the first block and one the last, as for the others. By default each 4 KiB of them has its own. */
  readonly wholeBlocks?: boolean;
}

/** Some bits of one byte of the 9Fh answer, counted from 0. */
export interface ExtendedId {
  readonly index: number;
  readonly mask: number;
  readonly value: number;
}

/** A level: this share of the supply, plus these volts. */
export interface Level {
  readonly vcc?: number;
  readonly volts?: number;
}

/** The tables that only a record in volts can be held against. Times are in ns. */
export interface ElectricalDefinition {
  /** The most that an input reads as low, and the least that it reads as high. */
  readonly vil: Level;
  readonly vih: Level;
  /** The absolute maximum ratings of a pin. */
  readonly pinRange?: readonly [least: Level, most: Level];
  /** How far a pin may go for a short time, and for how long. */
  readonly transient?: { readonly range: readonly [least: Level, most: Level]; readonly ns: number };
  /** The shares of the supply at which the AC table times inputs and outputs. Default: half. */
  readonly inputReference?: readonly [low: number, high: number];
  readonly outputReference?: readonly [low: number, high: number];
  /** The clock's least slew, in V/ns. */
  readonly tCLCH?: number;
  /** From the supply's least to the first /CS low, and to the first write. */
  readonly tVSL?: number;
  readonly tPUW?: number;
  /** The host may poll during tVSL, and go on once the chip is ready. */
  readonly earlyPolls?: boolean;
}

/** A chip, as its datasheet describes it. With `extends`, what is left out comes from that chip. */
export interface ChipDefinition {
  readonly name: string;
  readonly extends?: string;
  readonly description?: string;
  /** What 9Fh answers, such as `0xef4018`; also the QPI answer, if that differs. */
  readonly jedecIds?: readonly number[];
  /** What tells it from other parts with that ID, where the host reads that far. */
  readonly extendedId?: ExtendedId;
  /** What ABh and 90h answer. */
  readonly deviceId?: number;
  readonly sizeBytes?: number;
  /** Default 256. */
  readonly pageBytes?: number;
  /** The blocks that each end of the array has in place of one of 64 KiB, the outermost first. */
  readonly endBlocks?: readonly number[];
  readonly supplyVolts?: readonly [least: number, most: number];
  /** Each replaces any inherited command with its opcode. */
  readonly commands?: readonly CommandDefinition[];
  /** Inherited opcodes that this chip lacks. */
  readonly without?: readonly number[];
  /** Which mode bits keep the chip in continuous read. Default `m5-4`: M5-4 = 10b. */
  readonly continuousRule?: (typeof CONTINUOUS_RULES)[number];
  readonly registers?: readonly RegisterDefinition[];
  readonly status?: StatusDefinition;
  /** The gaps that the `dummyClocks` field sets. The first row that fits a command counts. */
  readonly gaps?: readonly GapDefinition[];
  /** For each value of the `wrapLength` field; null for no wrap. Default 8, 16, 32 and 64. */
  readonly wrapBytes?: readonly (number | null)[];
  /** 06h is refused while 50h is pending, and 50h while WEL is set. */
  readonly exclusiveEnables?: boolean;
  /** 04h cancels a pending 50h. */
  readonly cancellableVolatileEnable?: boolean;
  /** 50h counts only for the command right after it. */
  readonly immediateVolatileEnable?: boolean;
  /** In four-byte mode, the top byte of each address overwrites the `bank` field. */
  readonly addressSetsBank?: boolean;
  readonly protection?: ProtectionDefinition;
  readonly locks?: LocksDefinition;
  readonly suspend?: SuspendDefinition;
  /** Where each security register begins. Default 1000h, 2000h and 3000h. */
  readonly securityRegisters?: readonly number[];
  /** The size of each. Default 256. */
  readonly securityRegisterBytes?: number;
  /** They are one OTP array that doesn't wrap. It ends with a byte at this address, whose bit 0 locks it when 0. */
  readonly securityLockByte?: number;
  /** OTP mode hides only the sectors of those registers. A status write in it locks them, and Write Disable ends it. */
  readonly otpOverlay?: boolean;
  /** Default 8. */
  readonly uniqueIdBytes?: number;
  /** IO2 and IO3 are /WP and /HOLD while QE is 0. Default true. */
  readonly controlPins?: boolean;
  /** False where IO2 is /WP, but IO3 is never /HOLD. */
  readonly holdPin?: boolean;
  /** 66h and 99h work in power-down. */
  readonly resetsInPowerDown?: boolean;
  /** Any pulse on /CS ends power-down, and what it carries is ignored. */
  readonly wakesOnSelect?: boolean;
  /** By the datasheet's symbol. Null drops an inherited limit; `tSHSL` also replaces `tSHSL1` and `tSHSL2`. */
  readonly timing?: Readonly<Record<string, Limit | null>>;
  /** The datasheet's own symbols, where they differ from the keys of `timing` and `electrical`: `{ tSHSL: 'tCEH' }`. */
  readonly symbols?: Readonly<Record<string, string>>;
  readonly electrical?: ElectricalDefinition;
  /** The datasheet's limits that aren't judged, each with the reason. */
  readonly unjudged?: Readonly<Record<string, string>>;
}

/** Describes a chip. The definition is checked when it is loaded. */
export function defineChip(definition: ChipDefinition): ChipDefinition {
  return definition;
}
