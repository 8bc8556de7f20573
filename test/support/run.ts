import type { CaptureInput } from '../../src/ingest/capture.js';
import type { Options } from '../../src/options.js';
import type { AnalysisHooks } from '../../src/pipeline/analysis.js';
import { analyze } from '../../src/pipeline/analyze.js';
import { type Transaction, toTransaction } from '../../src/transaction.js';
import { type Drawing, sigrokVcd, vcd } from './waveform/index.js';

function fileOf(input: Drawing | CaptureInput): CaptureInput {
  if (typeof input === 'string' || !('draw' in input)) return input;
  const waveform = input.draw();
  return waveform.sampleRateHz === null ? vcd(waveform) : sigrokVcd(waveform);
}

/**
 * Analyzes a capture to its end. A drawing goes through a VCD: a simulator's, to 1 ps, or sigrok's if it was sampled.
 * `rules` has the rule of each error and warning, in order.
 */
export async function run(input: Drawing | CaptureInput, options: Options = {}, hooks: AnalysisHooks = {}) {
  const analysis = await analyze(fileOf(input), options, hooks);
  const transactions: Transaction[] = [];
  for await (const batch of analysis.batches) for (const decoded of batch) transactions.push(toTransaction(decoded));
  const check = analysis.check();
  const rules = check.findings.filter((finding) => finding.severity !== 'info').map((finding) => finding.rule);
  return { transactions, check, info: analysis.info(), memory: analysis.memory, rules };
}
