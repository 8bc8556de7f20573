/** A bit, by its name in the register's `bits`. `!NAME` means that the role holds while the bit is 0. */
type Bit = string;
/** Bits that make one number, the lowest first. */
type Field = readonly string[];

/** The roles that decide how frames are laid out. A write sets the mode, and a read shows it. */
export interface ModeRoles {
  /** Addresses have four bytes. */
  readonly fourByte?: Bit;
  /** The address bits from A24 up, for three-byte addresses. */
  readonly bank?: Field;
  /** The chip is in QPI. */
  readonly qpi?: Bit;
  /** Outside QPI, every phase has two lanes. */
  readonly dpi?: Bit;
  /** Every phase, the opcode too, uses both clock edges. */
  readonly doubleRate?: Bit;
  /** Picks a column of the chip's `gaps`. */
  readonly dummyClocks?: Field;
  /** Picks it in QPI, on a chip that keeps the two apart. */
  readonly qpiDummyClocks?: Field;
  /** Continuous read can be entered. */
  readonly continuousAllowed?: Bit;
  /** Reads with `wrap: 'burst'` wrap. */
  readonly wrap?: Bit;
  /** Picks from the chip's `wrapBytes`. */
  readonly wrapLength?: Field;
}

/** What a register's bits mean to the model. Other bits are only shown and remembered. */
export interface Roles extends ModeRoles {
  readonly busy?: Bit;
  readonly writeEnable?: Bit;
  /** An operation is suspended. A chip with one bit for erases and one for programs names those two. */
  readonly suspended?: Bit;
  readonly eraseSuspended?: Bit;
  readonly programSuspended?: Bit;
  /** A run of `autoIncrement` programs is under way. */
  readonly autoIncrement?: Bit;
  /** The last program or erase failed, or met protection. */
  readonly programFailed?: Bit;
  readonly eraseFailed?: Bit;
  readonly protectionFailed?: Bit;
  /** Quad commands work, and IO2 and IO3 are no control pins. A chip with no such bit always takes them. */
  readonly quadEnable?: Bit;
  /** IO3 is /RESET, not /HOLD. */
  readonly resetPin?: Bit;
  /** The status registers can't be written while /WP is low. */
  readonly registersProtected?: Bit;
  /** /WP does nothing. */
  readonly writeProtectDisabled?: Bit;
  /** They can't be written at all. Of several bits, any one locks them. */
  readonly registersLocked?: Bit | Field;
  /** Picks an entry of the chip's `protection`. */
  readonly blockProtect?: Field;
  /** That entry counts from the bottom of the array; comes from `sectors`; gives what is not protected. */
  readonly protectBottom?: Bit;
  readonly protectSectors?: Bit;
  readonly protectComplement?: Bit;
  /** The individual block locks count, in place of that table. */
  readonly blockLocks?: Bit;
  /** Those locks can't be changed until a power cycle. */
  readonly locksFrozen?: Bit;
  /** One bit for each security register in order, which locks it; null for one that has none. */
  readonly securityLocks?: readonly (Bit | null)[];
}

/** One byte of status or configuration. A wider register is one of these for each byte. */
export interface RegisterDefinition {
  /** As logs show it, such as `SR1`. Parts that share an ID must use one name for one register. */
  readonly name: string;
  /** Eight names from bit 0 up; null where reserved. */
  readonly bits: readonly (string | null)[];
  /** The opcodes that read it and write it. One that several registers list carries them in their order. */
  readonly read?: readonly number[];
  readonly write?: readonly number[];
  /** Where a `read-status` or `write-register` with an address finds it. A write to the second is stored, in tW. */
  readonly addresses?: { readonly volatile: number; readonly nonVolatile?: number };
  readonly roles?: Roles;
  /** Bits that choose the modes which a reset or power-up starts in. */
  readonly resetRoles?: ModeRoles;
  /** Bits that only the chip changes. Those that report busy, WEL, a suspend or a failure need no listing. */
  readonly readOnly?: readonly string[];
  /** Bits that never change, with their values, such as `{ QE: 1 }`. */
  readonly fixed?: Readonly<Record<string, 0 | 1>>;
  /** Bits that are fixed so on some ordering options only. Writing the other value leaves such a bit unknown. */
  readonly maybeFixed?: Readonly<Record<string, 0 | 1>>;
  /** Bits that can be set and never cleared. */
  readonly oneTime?: readonly string[];
  /** Bits that are cleared by a write which ends before it reaches this register. */
  readonly clearedByShortWrite?: readonly string[];
  /** The bits that a reset or power-up loses; true for all. */
  readonly volatile?: true | readonly string[];
  /** What those bits then hold. Left out, they are unknown. */
  readonly resetValue?: number;
}

/** A row of a datasheet's dummy clock table. */
export interface GapDefinition {
  /** Default: the single-rate array reads that have no `qpiDummyClocks`. */
  readonly opcodes?: readonly number[];
  /** Default: both modes. */
  readonly bus?: 'spi' | 'qpi';
  /** The clocks from address to data, mode clocks included, for each value of the field; null for the command's own. */
  readonly clocks: readonly (number | null)[];
}
