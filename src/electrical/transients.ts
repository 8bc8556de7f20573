import type { EdgeFinder } from '../analog/edge-finder.js';
import { TRANSIENT_NS } from '../analog/overshoot.js';
import type { Pin } from '../demux/bus.js';
import type { Span } from '../demux/edge-shapes.js';
import type { Finding } from '../findings.js';
import { formatDuration, formatVolts } from '../units.js';
import { type Bench, PIN_NAMES } from './bench.js';
import { signalFinding } from './signal-finding.js';

/** A single sample must pass a limit by this many deviations of its channel's noise. */
const DEVIATIONS = 4;
const DAMP =
  "Add a series resistor of 22 to 47 Ω at the driver, after making sure that the probe's ground lead is short";

const slackOf = (bench: Bench, { line }: EdgeFinder, volts: number): number =>
  Math.max(bench.tolerance(volts), bench.measured.isSimulated ? 0 : DEVIATIONS * line.noise * line.factor);

/** The deepest return of the clock or /CS into the band between VIL and VIH. */
export function ringingIn(bench: Bench, pin: Pin, { startNs, endNs }: Span): Finding | null {
  const finder = bench.finderOn(pin);
  if (!finder || finder.line.isOffset) return null;
  const { line, log } = finder;
  const { limits } = bench;
  for (const side of [1, 0]) {
    const bin = log.dips[side].highest(startNs, endNs);
    if (bin < 0) continue;
    const sign = 2 * side - 1;
    const atNs = log.dips[side].atNs(bin);
    const volts = -sign * log.dips[side].value(bin);
    const own = line.high * line.factor;
    const supply = bench.supplyAt(atNs, atNs) ?? { volts: own, least: own, most: own, source: 'output' };
    const loosest = side === 0 ? limits.vil(supply.most) : limits.vih(supply.least);
    const slack = slackOf(bench, finder, volts);
    // A line that never leaves the band has the wrong level, and can't come back into it.
    const level = line.factor * (side === 0 ? line.low : line.high);
    if (sign * (loosest - volts) <= slack || sign * (level - loosest) <= 0) continue;
    const limit =
      supply.source === 'range' ? loosest : side === 0 ? limits.vil(supply.volts) : limits.vih(supply.volts);
    const parameter = side === 0 ? 'VIL' : 'VIH';
    const what = `${PIN_NAMES[pin]} ${side === 0 ? 'rose' : 'fell'} back to ${formatVolts(volts)} while it was ${side === 0 ? 'low' : 'high'}`;
    const needs = `${bench.chipName} ${side === 0 ? 'allows' : 'needs'} ${formatVolts(limit)} (${parameter}), and may see a second edge`;
    const severity = limits.isKnown ? 'error' : 'warning';
    return signalFinding('signal/ringing', severity, { parameter, atNs, volts, limit }, `${what}; ${needs}. ${DAMP}.`);
  }
  return null;
}

/** The pin that passed its absolute maximum by the most: at all for the transient's range, or else for longer than that. */
export function overshootIn(bench: Bench, { startNs, endNs }: Span): Finding | null {
  const { limits } = bench;
  let worst: Finding | null = null;
  let worstVolts = 0;
  for (const [pin, finder] of bench.grounded()) {
    const { log, line } = finder;
    for (let kind = 0; kind < 4; kind++) {
      const [side, isBrief] = [kind & 1, kind > 1];
      const bins = (isBrief ? log.spikes : log.swells)[side];
      const bin = bins.highest(startNs, endNs);
      const supply = bin < 0 ? null : bench.supplyAt(bins.fromNs(bin), bins.toNs(bin));
      if (!supply || (!isBrief && bins.toNs(bin) - bins.fromNs(bin) <= limits.transientNs)) continue;
      const sign = 2 * side - 1;
      const volts = sign * bins.value(bin);
      const excess = sign * (volts - limits.rating(side, supply.most, isBrief)) - slackOf(bench, finder, volts);
      // A level that is itself too high is reported once, for the whole record.
      const level = line.factor * (side === 0 ? line.settledLow : line.settledHigh);
      const restsBeyond = sign * (level - limits.rating(side, supply.most, false)) > bench.tolerance(level);
      if (excess <= worstVolts || restsBeyond) continue;
      const limit = limits.rating(side, supply.source === 'range' ? supply.most : supply.volts, isBrief);
      const what = isBrief
        ? `reached ${formatVolts(volts)}; even for a moment, ${bench.chipName} allows only ${formatVolts(limit)}`
        : `stayed ${side === 0 ? 'under' : 'over'} ${formatVolts(volts)} for more than ${formatDuration(TRANSIENT_NS)}; the absolute maximum of ${bench.chipName} is ${formatVolts(limit)}`;
      const breach = { parameter: 'VIO', atNs: bins.atNs(bin), volts, limit };
      worst = signalFinding('signal/overshoot', 'error', breach, `${PIN_NAMES[pin]} ${what}. ${DAMP}.`);
      worstVolts = excess;
    }
  }
  return worst;
}
