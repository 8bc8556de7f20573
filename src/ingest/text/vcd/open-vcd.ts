import { CaptureError } from '../../../errors.js';
import type { Finding } from '../../../findings.js';
import { parseRate } from '../../../units.js';
import type { Capture, ReadOptions, TimeBase } from '../../capture.js';
import { captureOf } from '../blocks.js';
import { numberChannels } from '../channels.js';
import { requireRate } from '../faults.js';
import { MAX_VECTOR_BITS } from '../limits.js';
import type { TextInput } from '../text-input.js';
import { VcdBody } from './body.js';
import { VcdHeader } from './header.js';
import { separateWindows } from './ila-windows.js';
import { TickClock } from './tick-clock.js';

const SIMULATORS =
  /icarus|verilat|ghdl|modelsim|questa|\bvcs\b|chronologic|ncsim|xmsim|xcelium|aldec|riviera|active-hdl|\bnvc\b|\b[xi]sim\b|simulat|systemc|myhdl|amaranth|cxxrtl|yosys|treadle|\bcvc\b/i;
const ANALYZERS =
  /sigrok|pulseview|dsview|chronovu|saleae|kingst|waveforms|digilent|glasgow|signal ?tap|litescope|chipscope|logic analy[sz]er|acquisition with/i;

const ILA_WINDOW = /(?:^|\.)_WINDOW(?:\[0\])?$/;

/** Vivado's ILA writes a timescale of 1 ps, but counts samples. */
function isIla({ signals }: VcdHeader): boolean {
  const has = (marker: RegExp): boolean => signals.channels.some(({ name }) => marker.test(name));
  return has(/(?:^|\.)_TRIGGER$/) && has(ILA_WINDOW);
}

function refuseWithoutWires({ signals, hasAnalog }: VcdHeader): void {
  if (signals.channels.length > 0) return;
  throw new CaptureError(
    hasAnalog
      ? 'the VCD holds only analog (real) signals. Export the digital channels'
      : `the VCD declares no wire or vector of up to ${MAX_VECTOR_BITS} bits. Dump the flash pins`,
  );
}

export async function openVcd(input: TextInput, options: ReadOptions): Promise<Capture> {
  input.splitInto('word');
  const header = await VcdHeader.read(input);
  refuseWithoutWires(header);
  const { signals, version, comments } = header;
  const ila = isIla(header);
  const timescale = ila ? null : header.timescale;
  const lack = ila ? "Vivado's ILA writes sample numbers, not times" : 'the VCD has no $timescale';
  const clock = timescale
    ? TickClock.ofTimescale(timescale, header.timezero)
    : TickClock.ofRate(requireRate(options, lack));

  const namesSimulator = !ila && SIMULATORS.test(version);
  const isAnalyzer = !namesSimulator && (ila || ANALYZERS.test(`${version} ${comments}`));
  const statedHz = parseRate(/Acquisition with .{1,40} at (.{1,20}?Hz)/i.exec(comments)?.[1] ?? '');
  const timeBase: TimeBase = {
    origin: namesSimulator || (header.hasDesign && !isAnalyzer) ? 'simulator' : 'analyzer',
    periodNs: timescale ? statedHz && 1e9 / statedHz : clock.tickNs,
    tickNs: timescale ? clock.tickNs : 0,
  };
  const notices: Finding[] = [];
  const body = new VcdBody(input, signals, clock, notices, () => {
    if (!isAnalyzer) timeBase.origin = 'simulator';
  });
  const format = ila ? 'vivado-ila-vcd' : 'vcd';
  const capture = captureOf(input, body, { format, channels: numberChannels(signals.channels), timeBase, notices });
  const marker = ila && capture.channels.find(({ name }) => ILA_WINDOW.test(name));
  return marker ? separateWindows(capture, marker) : capture;
}
