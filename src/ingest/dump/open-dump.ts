import { CaptureError } from '../../errors.js';
import { parseRate } from '../../units.js';
import type { Capture, ReadOptions, TimeBase } from '../capture.js';
import { numberChannels } from '../text/channels.js';
import { requireRate } from '../text/faults.js';
import { MAX_VECTOR_BITS } from '../text/limits.js';
import type { Design } from './design.js';
import { separateWindows } from './ila-windows.js';
import { TickClock } from './tick-clock.js';

const SIMULATORS =
  /icarus|verilat|ghdl|modelsim|questa|\bvcs\b|chronologic|ncsim|xmsim|xcelium|aldec|riviera|active-hdl|\bnvc\b|\b[xi]sim\b|simulat|systemc|myhdl|amaranth|cxxrtl|yosys|treadle|\bcvc\b/i;
const ANALYZERS =
  /sigrok|pulseview|dsview|chronovu|saleae|kingst|waveforms|digilent|glasgow|signal ?tap|litescope|chipscope|logic analy[sz]er|acquisition with/i;

const ILA_WINDOW = /(?:^|\.)_WINDOW(?:\[0\])?$/;

/** What the reader of a dump's changes is given. */
export interface DumpReading {
  facts: Omit<Capture, 'blocks' | 'endNs'>;
  clock: TickClock;
  /** To be called for an x or a z. */
  onUndriven(): void;
}

/** Vivado's ILA writes a timescale of 1 ps, but counts samples. */
function isIla({ channels }: Design): boolean {
  const has = (marker: RegExp): boolean => channels.some(({ name }) => marker.test(name));
  return has(/(?:^|\.)_TRIGGER$/) && has(ILA_WINDOW);
}

function refuseWithoutWires({ kind, channels, hasAnalog }: Design): void {
  if (channels.length > 0) return;
  throw new CaptureError(
    hasAnalog
      ? `the ${kind} holds only analog (real) signals. Export the digital channels`
      : `the ${kind} declares no wire or vector of up to ${MAX_VECTOR_BITS} bits. Dump the flash pins`,
  );
}

/** Settles from a dump's declarations who wrote it and what its ticks are, then has `read` make the capture. */
export function openDump(design: Design, options: ReadOptions, read: (reading: DumpReading) => Capture): Capture {
  refuseWithoutWires(design);
  const { kind, version, comments } = design;
  const ila = isIla(design);
  const timescale = ila ? null : design.timescale;
  const lack = ila ? "Vivado's ILA writes sample numbers, not times" : `the ${kind} has no $timescale`;
  const clock = timescale
    ? TickClock.ofTimescale(timescale, design.timezero)
    : TickClock.ofRate(requireRate(options, lack));

  const namesSimulator = !ila && SIMULATORS.test(version);
  const isAnalyzer = !namesSimulator && (ila || ANALYZERS.test(`${version} ${comments}`));
  const statedHz = parseRate(/Acquisition with .{1,40} at (.{1,20}?Hz)/i.exec(comments)?.[1] ?? '');
  const timeBase: TimeBase = {
    origin: namesSimulator || (design.isLikeSimulation && !isAnalyzer) ? 'simulator' : 'analyzer',
    periodNs: timescale ? statedHz && 1e9 / statedHz : clock.tickNs,
    tickNs: timescale ? clock.tickNs : 0,
  };
  const format = ila && kind === 'VCD' ? 'vivado-ila-vcd' : kind.toLowerCase();
  const capture = read({
    facts: { format, channels: numberChannels(design.channels), timeBase, notices: [] },
    clock,
    onUndriven: () => {
      if (!isAnalyzer) timeBase.origin = 'simulator';
    },
  });
  const marker = ila && capture.channels.find(({ name }) => ILA_WINDOW.test(name));
  return marker ? separateWindows(capture, marker) : capture;
}
