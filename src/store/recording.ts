import type { AnalysisHooks } from '../pipeline/analysis.js';
import type { Decoded } from '../transaction.js';
import { EdgeStore } from './edges.js';
import { OutputStretches } from './eye.js';
import { SampleStore } from './samples.js';

/** What it takes to draw any part of a capture after it has been read. */
export class Recording {
  readonly edges = new EdgeStore();
  readonly samples = new SampleStore();
  readonly outputs = new OutputStretches();
  /** For the analysis whose transactions go to `add`. */
  readonly hooks: AnalysisHooks = {
    detailedInVolts: true,
    onEdges: (block) => this.edges.add(block),
    onSamples: (block) => this.samples.add(block),
  };

  add(transaction: Decoded): void {
    if (this.samples.size > 0) this.outputs.add(transaction);
  }
}
