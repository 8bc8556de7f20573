import type { ChipDefinition } from './chip/definition.js';

/** The options of every command that reads a capture. Each takes what its command-line flag takes. */
export interface Options {
  /** A name from `flashtrace chips`, in any letter case. */
  chip?: string;
  /** `cs=A,clk=B,io0=C`, or the same as an object. Detection completes a partial map. */
  map?: string | Readonly<Record<string, string | number>>;
  /** The supply in volts, which picks the datasheet's band. */
  vcc?: number;
  /** For a record in volts: the level at which every channel switches, in place of those found. */
  threshold?: number;
  /** In hertz, or such as `100MHz`. */
  sampleRate?: number | string;
  /** `spi`, `qpi` or `continuous=eb`; several are joined by commas. */
  start?: string;
  /** `0b=12,6b=10`; for one bus mode, `spi:0b=10,qpi:0b=6`. */
  dummy?: string;
  /** Chip decoders, each a definition, a file or a package name. */
  decoders?: readonly (ChipDefinition | string)[];
  /** The 32-byte RPMC root key. */
  rpmcKey?: Uint8Array;
  /** Rules to leave out of the findings, such as `timing/tCLQV`, or whole groups, such as `capture`. */
  ignore?: readonly string[];
  signal?: AbortSignal;
}
