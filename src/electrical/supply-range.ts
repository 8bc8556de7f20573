import { LEAST, MOST, type SupplyTrace } from '../analog/supply-trace.js';
import type { Span } from '../demux/edge-shapes.js';
import type { Finding, Severity } from '../findings.js';
import type { Operation } from '../model/operations/operation.js';
import { formatVolts } from '../units.js';
import type { Bench } from './bench.js';
import { signalFinding } from './signal-finding.js';

const DEVIATIONS = 4;

/** The supply outside the chip's range. */
interface Excursion {
  /** When it first was, and when it was furthest. */
  readonly firstNs: number;
  readonly atNs: number;
  readonly volts: number;
  readonly limit: number;
  /** It came back within the stretch, so the board wasn't just switched off. */
  recovers: boolean;
}

function findExcursion(bench: Bench, { bins, noise }: SupplyTrace, { startNs, endNs }: Span): Excursion | null {
  const range = bench.limits.supplyVolts;
  if (!range) return null;
  let found: Excursion | null = null;
  let worst = 0;
  for (let bin = bins.find(startNs); bin < bins.count && bins.fromNs(bin) <= endNs; bin++) {
    const [least, most] = [-bins.value(bin, LEAST), bins.value(bin, MOST)];
    const fromNs = Math.max(bins.fromNs(bin), startNs);
    // Of a bin that reaches outside the stretch, only what holds for all of it counts.
    const isInside = bins.fromNs(bin) >= startNs && bins.toNs(bin) <= endNs;
    const [under, over] = [range[0] - (isInside ? least : most), (isInside ? most : least) - range[1]];
    const limit = under > over ? range[0] : range[1];
    const excess = Math.max(under, over);
    if (excess > Math.max(worst, bench.tolerance(limit), DEVIATIONS * noise)) {
      worst = excess;
      const volts = under > over ? limit - excess : limit + excess;
      const firstNs: number = found ? found.firstNs : fromNs;
      found = { firstNs, atNs: isInside ? bins.atNs(bin) : fromNs, volts, limit, recovers: false };
    } else if (found && least >= range[0]) found.recovers = true;
  }
  return found;
}

function supplyFinding(bench: Bench, excursion: Excursion, severity: Severity, during: string): Finding {
  const { volts, limit } = excursion;
  const advice =
    volts < limit
      ? "Check the regulator, and the decoupling at the chip's pins"
      : 'Check the regulator, and that this is the right part';
  const message = `VCC was ${formatVolts(volts)} while ${during}; ${bench.chips().label} ${volts < limit ? 'needs' : 'allows'} ${formatVolts(limit)}. ${advice}.`;
  return signalFinding(
    'signal/supply',
    bench.limits.isKnown ? severity : 'warning',
    { ...excursion, parameter: 'VCC' },
    message,
  );
}

export function supplyWhileSelected(bench: Bench, trace: SupplyTrace, frame: Span): Finding | null {
  const excursion = findExcursion(bench, trace, frame);
  return excursion && supplyFinding(bench, excursion, 'error', 'the chip was selected');
}

/** Between two frames. It is proved only where a later poll still read busy. */
export function supplyWhileBusy(bench: Bench, trace: SupplyTrace, operation: Operation, gap: Span): Finding | null {
  const excursion = findExcursion(bench, trace, gap);
  if (!excursion) return null;
  const { firstNs, recovers } = excursion;
  const { label, seenBusy, lastBusyNs } = operation;
  if (seenBusy && firstNs <= lastBusyNs) return supplyFinding(bench, excursion, 'error', `${label} was running`);
  if (operation.isLikelyBusy(firstNs))
    return supplyFinding(bench, excursion, 'warning', `${label} was most likely running`);
  const mayRun = recovers && firstNs - operation.startNs < (operation.longestNs ?? 0);
  return mayRun ? supplyFinding(bench, excursion, 'warning', `${label} may have been running`) : null;
}
