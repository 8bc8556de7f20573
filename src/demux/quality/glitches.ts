import { type Finding, finding } from '../../findings.js';
import { formatCount, tidy } from '../../units.js';

/** Counts the pulses that were taken for noise at the probe, to report them once. */
export class Glitches {
  private readonly counts = { select: 0, clock: 0 };
  private firstNs: number | null = null;

  add(line: 'select' | 'clock', atNs: number): void {
    this.counts[line]++;
    this.firstNs ??= tidy(atNs);
  }

  notices(): Finding[] {
    const { select, clock } = this.counts;
    const done = [
      select > 0 && `bridged ${formatCount(select, 'pulse')} of a sample or two on /CS inside commands`,
      clock > 0 && `left out ${formatCount(clock, 'one-sample pulse')} on CLK`,
    ].filter(Boolean);
    const message = `The decoder ${done.join(', and ')}. These are most likely noise at the probe: shorten its ground lead, or change the threshold.`;
    return done.length > 0 ? [finding('capture/glitch', 'warning', this.firstNs, message)] : [];
  }
}
