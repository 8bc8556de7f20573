import type { Line } from '../analog/line.js';
import { TRANSIENT_NS } from '../analog/overshoot.js';
import type { Pin } from '../demux/bus.js';
import type { Finding } from '../findings.js';
import { formatVolts, listed } from '../units.js';
import { atSupply, type Bench, OUTPUT_DROP, PIN_NAMES, type Supply } from './bench.js';
import { signalFinding } from './signal-finding.js';

type Resting = { pin: Pin; volts: number };

/** Where a line rests at its low (side 0) or its high (1), in true volts; NaN if that isn't seen. */
const settled = (line: Line, side: number): number => line.factor * (side === 0 ? line.settledLow : line.settledHigh);

function restingAt(bench: Bench, side: number, keep: (each: Resting, line: Line) => boolean): Resting[] {
  return [...bench.grounded()].flatMap(([pin, { line }]) => {
    const each = { pin, volts: settled(line, side) };
    return keep(each, line) ? [each] : [];
  });
}

/** `/CS and CLK are high at 1.8 V`, with the worst of their levels. */
const phrase = (lines: readonly Resting[], side: number, volts: number): string =>
  `${listed(lines.map(({ pin }) => PIN_NAMES[pin]))} ${lines.length > 1 ? 'are' : 'is'} ${side === 0 ? 'low' : 'high'} at ${formatVolts(volts)}`;

/** Lines whose high doesn't reach VIH, or whose low doesn't reach VIL. */
function weakLevels(bench: Bench, supply: Supply, side: number): Finding[] {
  const { limits } = bench;
  const sign = 2 * side - 1;
  const limitAt = (least: number, most: number) => (side === 0 ? limits.vil(most) : limits.vih(least));
  const breaks = (volts: number, limit: number) => sign * (limit - volts) > bench.tolerance(volts);
  const loosest = limitAt(supply.least, supply.most);
  const weak = restingAt(
    bench,
    side,
    ({ pin, volts }, line) => breaks(volts, loosest) && (pin !== 'io1' || Number(line.swing?.drivenRises) > 1),
  );
  if (weak.length === 0) return [];
  const volts = sign * Math.min(...weak.map((each) => sign * each.volts));
  const limit = supply.source === 'range' ? loosest : limitAt(supply.volts, supply.volts);
  // An output only suggests the supply, and what the host makes of IO1 isn't known.
  const range = supply.source === 'output' ? limits.supplyVolts : null;
  const isSure =
    limits.isKnown && weak.some(({ pin }) => pin !== 'io1') && (!range || breaks(volts, limitAt(...range)));
  const parameter = side === 0 ? 'VIL' : 'VIH';
  const needs = `${side === 0 ? 'allows' : 'needs'} ${formatVolts(limit)} (${parameter}) ${atSupply(supply)}`;
  const advice =
    side === 0
      ? 'Look for a second driver, a strong pull-up behind a series resistor, or a poor ground'
      : "Run the host's pins from the chip's supply, or add a level shifter";
  const message = `${phrase(weak, side, volts)}; ${bench.chipName} ${needs}. ${advice}.`;
  return [
    signalFinding('signal/level', isSure ? 'error' : 'warning', { parameter, atNs: null, volts, limit }, message),
  ];
}

/** /WP, /HOLD or /RESET left open. */
function floatingPins(bench: Bench, supply: Supply): Finding[] {
  const [vil, vih] = [bench.limits.vil(supply.most), bench.limits.vih(supply.least)];
  return [...bench.grounded()].flatMap(([pin, { line }]) => {
    const volts = line.first.rest * line.factor;
    const slack = bench.tolerance(volts);
    if (line.swing || !/io[23]|reset/.test(pin) || !(volts > vil + slack && volts < vih - slack)) return [];
    const message = `${PIN_NAMES[pin]} rests at ${formatVolts(volts)}, which is neither low nor high ${atSupply(supply)}. Pull it up to the chip's supply.`;
    return [signalFinding('signal/level', 'warning', { parameter: 'VIH', atNs: null, volts, limit: vih }, message)];
  });
}

/** Lines that rest beyond the absolute maximum, as a 3.3 V host's do on a 1.8 V chip. */
function excessiveLevels(bench: Bench, supply: Supply, side: number): Finding[] {
  const { limits } = bench;
  const sign = 2 * side - 1;
  const over = restingAt(bench, side, ({ volts }, { swing }) => {
    const isBrief = Number(swing?.dwellNs[side]) < 2 * Math.max(limits.transientNs, TRANSIENT_NS);
    return sign * (volts - limits.rating(side, supply.most, isBrief)) > bench.tolerance(volts);
  });
  if (over.length === 0) return [];
  const volts = sign * Math.max(...over.map((each) => sign * each.volts));
  const limit = limits.rating(side, supply.source === 'range' ? supply.most : supply.volts, false);
  const advice =
    side === 0
      ? "Check the ground between host and chip, and the probe's offset"
      : "Run the host's pins from the chip's supply, or add a level shifter";
  const message = `${phrase(over, side, volts)}; the absolute maximum of ${bench.chipName} is ${formatVolts(limit)} ${atSupply(supply)}. ${advice}.`;
  return [signalFinding('signal/overshoot', 'error', { parameter: 'VIO', atNs: null, volts, limit }, message)];
}

/** With no probe on the supply, the chip's output still shows it. */
function supplyByOutput(bench: Bench, { source, volts }: Supply): Finding[] {
  const range = bench.limits.supplyVolts;
  if (source !== 'output' || !range || !bench.limits.isKnown) return [];
  const slack = bench.tolerance(volts);
  const limit = volts + slack + OUTPUT_DROP < range[0] ? range[0] : volts - 2 * slack > range[1] ? range[1] : null;
  if (limit === null) return [];
  const message = `The chip's output is high at ${formatVolts(volts)}, and ${bench.chipName} runs on ${range.join(' to ')} V. Measure its supply, and check that this is the right part.`;
  return [signalFinding('signal/supply', 'warning', { parameter: 'VCC', atNs: null, volts, limit }, message)];
}

/** What is wrong with the levels that the lines rest at, over the whole record. */
export function judgeLevels(bench: Bench): Finding[] {
  const { supply } = bench;
  if (!supply) return [];
  return [
    ...supplyByOutput(bench, supply),
    ...[1, 0].flatMap((side) => [...weakLevels(bench, supply, side), ...excessiveLevels(bench, supply, side)]),
    ...floatingPins(bench, supply),
  ];
}
