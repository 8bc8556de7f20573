/**
 * What a command does to the shadow chip. Commands with one effect obey the same rules; `none` is decoded and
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
  'write-extended-address',
  'write-volatile-config',
  'none',
] as const;
export type Effect = (typeof EFFECTS)[number];

export const LANE_MODES = ['1-1-1', '1-1-2', '1-2-2', '1-1-4', '1-4-4', '1-1D-1D', '1-2D-2D', '1-4D-4D'] as const;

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
  readonly addressBytes?: 0 | 3 | 4;
  /** Clocks that carry the M bits. Default 0. */
  readonly modeClocks?: number;
  /** Clocks between the mode bits and the data. Default 0. */
  readonly dummyClocks?: number;
  /** Dummy clocks in QPI. By default, array reads follow Set Read Parameters and others send as many dummy bits. */
  readonly qpiDummyClocks?: number;
  /** Who sends the payload. Default: what the effect implies. */
  readonly direction?: 'read' | 'write' | 'none';
  /** Its mode bits can ask for continuous read. */
  readonly continuous?: boolean;
  /** The address must be a multiple of this. */
  readonly alignBytes?: number;
  /** `burst`: wraps in SPI mode while Set Burst with Wrap is on. */
  readonly wrap?: 'burst' | 'always';
  /** What an erase clears; the whole chip if it has no address. */
  readonly eraseBytes?: number;
  /** The status register that it reads, or the first that it writes, from 1. */
  readonly register?: 1 | 2 | 3;
  /** The most registers that one status write can fill. Default 1. */
  readonly registerCount?: number;
  /** The symbol of the limit on how long it keeps the chip busy, such as `tPP`. */
  readonly busy?: string;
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
  /** Only where the address is a multiple of this. */
  readonly alignBytes?: number;
}

/** Of several figures that apply, those naming the command win, then the highest band of a known supply, then the loosest. */
export type Limit = number | readonly ConditionalLimit[];

export const CONTINUOUS_RULES = ['m5-4', 'axh', 'complement', 'xip-bit'] as const;

/** The status registers. QE, CMP, WPS, SUS, SRP0, SRP1, SRL, LB1-3 and HOLD/RST get their roles by name. */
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

/** Bytes protected for each value of S4-S2, from 0 to 7, while S6 is 0 and while it is 1; null where unlisted. */
export interface ProtectionDefinition {
  readonly blocks: readonly (number | null)[];
  readonly sectors: readonly (number | null)[];
}

export interface SuspendDefinition {
  /** The opcodes that the chip ignores while an erase is suspended. */
  readonly erase: readonly number[];
  /** The same for a program; absent if a program can't be suspended. */
  readonly program?: readonly number[];
  /** The aligned region around a suspended erase that can't be used. Default: the range being erased. */
  readonly regionBytes?: number;
}

/** A chip, as its datasheet describes it. With `extends`, what is left out comes from that chip. */
export interface ChipDefinition {
  readonly name: string;
  readonly extends?: string;
  readonly description?: string;
  /** What 9Fh answers, such as `0xef4018`; also the QPI answer, if that differs. */
  readonly jedecIds?: readonly number[];
  /** What ABh and 90h answer. */
  readonly deviceId?: number;
  readonly sizeBytes?: number;
  /** Default 256. */
  readonly pageBytes?: number;
  readonly supplyVolts?: readonly [least: number, most: number];
  /** Each replaces any inherited command with its opcode. */
  readonly commands?: readonly CommandDefinition[];
  /** Inherited opcodes that this chip lacks. */
  readonly without?: readonly number[];
  /** Which mode bits keep the chip in continuous read. Default `m5-4`: M5-4 = 10b. */
  readonly continuousRule?: (typeof CONTINUOUS_RULES)[number];
  readonly status?: StatusDefinition;
  readonly protection?: ProtectionDefinition;
  readonly suspend?: SuspendDefinition;
  /** The size of each of the three security registers. Default 256. */
  readonly securityRegisterBytes?: number;
  /** Default 8. */
  readonly uniqueIdBytes?: number;
  /** IO2 and IO3 are /WP and /HOLD while QE is 0. Default true. */
  readonly controlPins?: boolean;
  /** 66h and 99h work in power-down. */
  readonly resetsInPowerDown?: boolean;
  /** By the datasheet's symbol. Null drops an inherited limit; `tSHSL` also replaces `tSHSL1` and `tSHSL2`. */
  readonly timing?: Readonly<Record<string, Limit | null>>;
  /** The datasheet's limits that aren't judged, each with the reason. */
  readonly unjudged?: Readonly<Record<string, string>>;
}

/** Describes a chip. The definition is checked when it is loaded. */
export function defineChip(definition: ChipDefinition): ChipDefinition {
  return definition;
}
