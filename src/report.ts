import type { Pin } from './demux/bus.js';
import type { Finding, Severity } from './findings.js';

export interface ChipReport {
  /** Null while several candidates remain, or none. */
  name: string | null;
  candidates: string[];
  /** `id`: assumed from an ID on the bus, which newer parts may share. `none`: no limits are known. */
  source: 'option' | 'id' | 'none';
  /** The three bytes of 9Fh in hex, where the capture shows them. */
  jedec_id: string | null;
  manufacturer: string | null;
  size_bytes: number | null;
}

/** `unresolved`: the limit lies within the measurement's doubt. `no-limit`: there is no figure to judge by. */
export type Verdict = 'violated' | 'met' | 'unresolved' | 'not-seen' | 'no-limit';

export interface TimingRow {
  rule: string;
  /** The datasheet's symbol. One symbol has several rows where its limit depends on the command. */
  parameter: string;
  description: string;
  bound: 'min' | 'max';
  limit: number | null;
  worst: number | null;
  unit: 'ns' | 'MHz' | 'V/ns';
  /** Only for a record in volts: how far the truth can be from `worst`, where that has a bound. */
  doubt?: number;
  /** How far the worst value is inside the limit; negative outside it. */
  margin: number | null;
  /** The worst value's transaction, and its interval. */
  index: number | null;
  at_ns: number | null;
  end_ns: number | null;
  /** Transactions in which it was measured; each counts once, with its worst value. */
  count: number;
  violations: number;
  verdict: Verdict;
  /** For an unresolved row, a sample rate that would settle it. */
  needs_sample_rate_hz: number | null;
  /** Why a row is unresolved or not seen, where a sample rate isn't the reason; or `suits` in words. */
  note: string | null;
  /** Where nothing names the chip: how many of the known parts allow what was measured. */
  suits: 'all' | 'some' | 'none' | null;
}

/** The mean output delay, finer than one sample. Probe skew is in it, so it is never a verdict. */
export interface DelayEstimate {
  mean_ns: number;
  /** The 95% confidence interval. */
  low_ns: number;
  high_ns: number;
  edges: number;
}

export interface PlacedFinding extends Finding {
  /** Its transaction; null for the capture as a whole. */
  index: number | null;
}

/** A root fault. It is also a finding, whose message is here cut into the evidence and the fix. */
export interface Cause {
  rule: string;
  severity: Severity;
  /** The first transaction that shows it; null for the capture as a whole. */
  index: number | null;
  at_ns: number | null;
  /** How many transactions went wrong because of it. */
  explains: number;
  message: string;
  fix: string;
}

/** What `check --format json` prints. */
export interface CheckReport {
  chip: ChipReport;
  /** Null for a table of bytes, which has no edges. */
  resolution_ns: number | null;
  transactions: number;
  /** The one to fix first is at the top. Empty on a healthy bus. */
  causes: Cause[];
  timing: TimingRow[];
  tclqv_estimate: DelayEstimate | null;
  /** Up to 1,000 for each rule. */
  findings: PlacedFinding[];
  /** Exact, by rule. */
  counts: Record<string, number>;
  /** Exact, by severity. */
  totals: Record<Severity, number>;
}

export interface SfdpRead {
  lanes: string;
  opcode: number;
  mode_clocks: number;
  dummy_clocks: number;
}

/** The basic parameter table, as far as it was read. */
export interface Sfdp {
  revision: string;
  size_bytes: number | null;
  page_bytes: number | null;
  address_bytes: '3' | '3 or 4' | '4' | null;
  erase: { opcode: number; size_bytes: number }[];
  reads: SfdpRead[];
  /** How the QE bit is set, in words. */
  quad_enable: string | null;
}

export interface Traffic {
  transactions: number;
  bytes_read: number;
  bytes_programmed: number;
  bytes_erased: number;
  /** Time with /CS low, by lane mode. */
  lanes_ns: Record<string, number>;
  /** Time that the chip was seen to be busy. */
  waiting_ns: number;
  commands: { opcode: number | null; name: string; count: number }[];
  /** The 4 KiB sectors erased most often, up to five. */
  most_erased: { address: number; count: number }[];
}

/** `output`: the level that the chip drives IO1 to. */
export type SupplySource = 'channel' | 'option' | 'output';

/** The levels of a record in volts, with any wrong probe factor undone. */
export interface VoltsReport {
  supply_volts: number | null;
  supply_source: SupplySource | null;
  /** A line that never switches has no low or high. */
  lines: { pin: Pin; channel: string; low_volts: number | null; high_volts: number | null; threshold_volts: number }[];
}

/** What `info --format json` prints. */
export interface InfoReport {
  format: string;
  start_ns: number;
  duration_ns: number;
  resolution_ns: number | null;
  resolution_source: 'option' | 'stated' | 'inferred' | 'timescale' | 'none';
  /** `cs` is null where frames were cut at the clock's rests. */
  channels: Partial<Record<Exclude<Pin, 'cs'>, string>> & { cs?: string | null; vcc?: string };
  /** Only for a record in volts. */
  volts?: VoltsReport;
  /** The value of `--map` that picks these channels. */
  map: string;
  /** Why these channels and this opening state, a sentence each. */
  evidence: string[];
  /** The /CS channels of other flash chips that answer on this bus. */
  other_chips: string[];
  /** The opening mode, as `--start` writes it. */
  start: string;
  chip: ChipReport;
  sfdp: Sfdp | null;
  traffic: Traffic;
  /** Findings about the capture as a whole. */
  notices: Finding[];
}
