import { type Finding, finding, type Rule, type Severity } from './findings.js';
import { hexBytes, tidy } from './units.js';

export type Detail = string | number | boolean | null | readonly Detail[] | { readonly [name: string]: Detail };
export type Details = { readonly [name: string]: Detail };

/** One frame, from /CS falling to /CS rising, as JSON lines and the library give it. */
export interface Transaction {
  index: number;
  start_ns: number;
  end_ns: number;
  clocks: number;
  /** The command in effect, also where continuous read left it off the wire. */
  opcode: number | null;
  name: string;
  /** The widths of opcode, address and data, such as `1-4-4`. */
  lanes: string;
  continuous: boolean;
  address: number | null;
  mode: number | null;
  dummy_clocks: number;
  direction: 'read' | 'write' | 'none';
  /** The payload's whole bytes, in lower-case hex. Where a written bit was undriven it is empty, and null in a log. */
  data: string;
  /** The chip did not act on the command. */
  ignored: boolean;
  /** The capture is too coarse here for the fields to be trusted. */
  doubtful: boolean;
  details: Details;
  findings: Finding[];
}

/** What a command is for. `poll` is a status read; `read`, `program` and `erase` act on the main array. */
export type Kind = 'read' | 'program' | 'erase' | 'poll' | 'register' | 'id' | 'control' | 'unknown';

/** What the bytes of a frame mean. Equal frames may share one. */
export interface Meaning {
  /** One short line, such as `BUSY WEL` or `001000h-001FFFh (4 KiB)`; empty where the data speaks for itself. */
  readonly summary: string;
  readonly details: Details;
}

export const NO_MEANING: Meaning = { summary: '', details: {} };

/** The chip's state, for people to read. Frames share one while nothing changes. */
export type StateView = readonly (readonly [label: string, value: string])[];

/** A transaction as it travels inside flashtrace. */
export interface Decoded {
  index: number;
  startNs: number;
  endNs: number;
  clocks: number;
  opcode: number | null;
  name: string;
  kind: Kind;
  lanes: string;
  continuous: boolean;
  address: number | null;
  mode: number | null;
  dummyClocks: number;
  direction: Transaction['direction'];
  data: Uint8Array;
  /** Some written bit was at z, so `data` is left empty. */
  dataUndriven: boolean;
  /** The bytes of the main array that it read, programmed or erased; `end` is exclusive. */
  range: { start: number; end: number } | null;
  ignored: boolean;
  doubtful: boolean;
  meaning: Meaning;
  findings: Finding[];
  /** Only where `AnalysisHooks.detailed` is set. */
  view: ViewDetail | null;
}

export interface Phase {
  name: 'opcode' | 'address' | 'mode' | 'dummy' | 'data';
  startNs: number;
  endNs: number;
  clocks: number;
}

/** From a command's end to the last poll that read busy. `cause` is the command's transaction. */
export interface BusyPeriod {
  name: string;
  cause: number;
  startNs: number;
  endNs: number;
}

/** What viewers show beyond a log's fields. */
export interface ViewDetail {
  /** The phases that were clocked, in order, within the frame and without overlap. */
  phases: Phase[];
  /** The state after the frame. */
  state: StateView;
  /** A busy period that this frame showed to be over. */
  busy: BusyPeriod | null;
}

/** Adds a finding, unless the transaction has one for this rule. */
export function flag(decoded: Decoded, rule: Rule, severity: Severity, message: string): void {
  if (decoded.findings.some((each) => each.rule === rule)) return;
  decoded.findings.push(finding(rule, severity, tidy(decoded.startNs), message));
}

/** As logs give it. The library's `data` is always a string. */
export function toLogged(decoded: Decoded): Omit<Transaction, 'data'> & { data: string | null } {
  const transaction = toTransaction(decoded);
  return decoded.dataUndriven ? { ...transaction, data: null } : transaction;
}

export function toTransaction(decoded: Decoded): Transaction {
  return {
    index: decoded.index,
    start_ns: tidy(decoded.startNs),
    end_ns: tidy(decoded.endNs),
    clocks: decoded.clocks,
    opcode: decoded.opcode,
    name: decoded.name,
    lanes: decoded.lanes,
    continuous: decoded.continuous,
    address: decoded.address,
    mode: decoded.mode,
    dummy_clocks: decoded.dummyClocks,
    direction: decoded.direction,
    data: hexBytes(decoded.data),
    ignored: decoded.ignored,
    doubtful: decoded.doubtful,
    details: decoded.meaning.details,
    findings: decoded.findings,
  };
}
