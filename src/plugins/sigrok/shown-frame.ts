import type { Finding } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import type { Canvas } from './canvas.js';
import { findingLabels, withdrawalLabels } from './labels.js';

interface Placed {
  readonly finding: Finding;
  readonly start: number;
  readonly end: number;
}

const alike = (a: Finding, b: Finding): boolean => a.rule === b.rule && a.parameter === b.parameter;

const readsAlike = (a: Decoded, b: Decoded): boolean =>
  a.opcode === b.opcode && a.address === b.address && Buffer.compare(a.data, b.data) === 0;

/** A frame that has been drawn. sigrok can't take an annotation back, so a correction is drawn over it. */
export class ShownFrame {
  private placed: Placed[] = [];
  private ignored: boolean;

  /** `notices` are about the whole capture, and became known with this frame. */
  constructor(
    private readonly canvas: Canvas,
    public decoded: Decoded,
    private readonly notices: readonly Finding[],
  ) {
    this.ignored = decoded.ignored;
    canvas.frame(decoded);
    if (notices.length + decoded.findings.length > 0) this.place([...notices, ...decoded.findings]);
  }

  /** Draws what differs in a later reading of the frame. True if its fields do. */
  revise(decoded: Decoded): boolean {
    const { canvas } = this;
    const misread = decoded !== this.decoded && !readsAlike(decoded, this.decoded);
    if (misread || decoded.ignored !== this.ignored) canvas.transaction(decoded);
    this.decoded = decoded;
    this.ignored = decoded.ignored;
    const findings = [...this.notices, ...decoded.findings];
    const kept: Placed[] = [];
    for (const each of this.placed) {
      const now = findings.filter((finding) => alike(finding, each.finding));
      const same = now.find(({ severity }) => severity === each.finding.severity);
      if (now.length > 0) kept.push({ ...each, finding: same ?? now[0] });
      if (now.length === 0) canvas.box(each.start, each.end, 'info', withdrawalLabels(each.finding, decoded.index));
      else if (!same) canvas.box(each.start, each.end, now[0].severity, findingLabels(now[0]));
    }
    this.placed = kept;
    this.place(findings.filter((finding) => !kept.some((each) => alike(finding, each.finding))));
    return misread;
  }

  /** A finding's own interval is too short for its text, so the findings share the frame's, side by side. */
  private place(findings: readonly Finding[]): void {
    const { canvas, decoded } = this;
    const end = canvas.sampleOf(decoded.endNs);
    const first = canvas.sampleOf(decoded.startNs);
    // Later ones leave half of the last box in sight.
    const start = this.placed.reduce((most, each) => Math.max(most, (each.start + each.end) / 2), first);
    const edge = (at: number) => Math.round(start + ((end - start) * at) / findings.length);
    for (const [at, finding] of findings.entries()) {
      this.placed.push({ finding, start: edge(at), end: edge(at + 1) });
      canvas.box(edge(at), edge(at + 1), finding.severity, findingLabels(finding));
    }
  }
}
