import { BusDecoder, type Setup } from '../annotate/bus-decoder.js';
import { isBlank } from '../bytes.js';
import { IO1 } from '../demux/bus.js';
import type { Frame } from '../demux/frame.js';
import { lanesOf, type Wiring } from '../demux/pin-mapper.js';
import type { EdgeBlock } from '../ingest/capture.js';
import type { Identity } from '../model/identity/identity.js';
import type { StartState } from '../model/modes/modes.js';
import type { Reading } from '../model/reading.js';
import type { Decoded } from '../transaction.js';
import { Clues } from './clues.js';
import { type Grade, gradeFrame, laneCount, restlessLanes, USUAL_MODES } from './grade.js';
import { inBlocks } from './stretch.js';

/** How much sense a stretch makes under one wiring and opening state. */
export interface Trial {
  /** A sum of clues, each weighed by how unlikely it is by chance. */
  score: number;
  frames: number;
  /** Frames that are a whole, known command. */
  sensible: number;
  /** Frames that begin with the opcode of some flash chip, whatever follows. */
  familiar: number;
  nonsense: number;
  /** The rows end early in a frame, before it is a whole command. */
  endsUnfinished: boolean;
  /** All frames, those with no clock included, and the ones that the analyzer was too slow for. */
  allFrames: number;
  doubtful: number;
  /** The first whole frame made sense, so the opening state is right. */
  opensWell: boolean | null;
  /** Frames that moved data in QPI or continuous read before any SPI command. Bare QPI commands are also sent blind. */
  inOpeningMode: number;
  /** Reads that begin where the one before ended. */
  consecutive: number;
  /** Bytes that were read as they had been read or written before. */
  agreements: number;
  /** Reads that carried something. */
  answers: number;
  clues: Clues;
  /** Some bytes were read otherwise than before. */
  contradictsItself: boolean;
  /** The most lanes that any command used. */
  widest: number;
  /** Equal for trials that gave the same addresses and data. */
  digest: number;
  /** The digest after each of the first whole frames, to compare trials whose rows end at different times. */
  digests: number[];
  identity: Identity;
}

const MOST_DIGESTS = 256;
/** No header is longer. */
const SHORT_CLOCKS = 64;
const POINTS: Record<Grade, number> = { sensible: 2, familiar: 0.5, possible: 0.25, nonsense: -1 };

/** Findings that a wrong wiring causes. */
const SUSPICIOUS =
  /mismatch|no-response|out-of-range|misaligned|stuck-in|missing-lanes|unknown-level|undriven|wrong-id/;

const isText = (data: Uint8Array) =>
  data.length >= 8 && data.every((byte) => (byte >= 0x20 && byte < 0x7f) || byte === 0x0a);

function digestOf(before: number, { address, data }: Decoded): number {
  const mix = (digest: number, value: number) => (Math.imul(digest, 31) + value) | 0;
  return data.subarray(0, 64).reduce(mix, mix(before, address ?? -1));
}

class Scorer {
  readonly trial: Omit<Trial, 'identity' | 'contradictsItself'> = {
    score: 0,
    frames: 0,
    sensible: 0,
    familiar: 0,
    opensWell: null,
    inOpeningMode: 0,
    nonsense: 0,
    endsUnfinished: false,
    allFrames: 0,
    doubtful: 0,
    consecutive: 0,
    agreements: 0,
    answers: 0,
    clues: new Clues(),
    digest: 0,
    digests: [],
    widest: 1,
  };
  /** Each counts once: a board that is really faulty must not make a wrong wiring look better. */
  readonly suspicions = new Set<string>();
  private agreementsSeen = 0;
  private sawSpi = false;
  /** The bits that any address had set. */
  addressBits = 0;
  private nextAddress = -1;
  private lastMode: number | null = null;

  constructor(private readonly lanes: number) {}

  add(decoded: Decoded, frame: Frame<Reading>, { model }: BusDecoder): void {
    const reading = frame.format;
    const { trial } = this;
    const { command, layout } = reading;
    this.addAgreements(decoded, model.memory.agreements);
    trial.allFrames++;
    if (frame.doubtful) trial.doubtful++;
    const endsRead = reading.form === 'mode-reset' && this.lastMode !== null;
    if (reading.form === 'cut' || endsRead || decoded.clocks < 2) return;
    for (const { rule } of decoded.findings) if (SUSPICIOUS.test(rule)) this.suspicions.add(rule);
    const restless = restlessLanes(frame);
    let grade = restless >= 2 ? 'nonsense' : gradeFrame(frame, this.lanes, this.lastMode);
    // A host that has lost track of the chip's mode still sends good commands, unless it is the guess that is lost.
    if (reading.meant && trial.sensible > 0) grade = 'sensible';
    trial.frames++;
    trial.score += POINTS[grade] - (restless > 0 ? 0.15 : 0);
    trial.digest = digestOf(trial.digest, decoded);
    if (!frame.cutAtEnd && trial.digests.length < MOST_DIGESTS)
      trial.digests.push(trial.digest ^ (decoded.opcode ?? -1));
    if (grade === 'sensible') trial.sensible++;
    if (grade === 'nonsense') trial.nonsense++;
    trial.endsUnfinished = frame.cutAtEnd && grade !== 'sensible' && decoded.clocks < SHORT_CLOCKS;
    if (grade === 'sensible' || grade === 'familiar') trial.familiar++;
    // A clock or two is as likely the supply coming up as a QPI command, and a run of ones suits any mode.
    if (decoded.clocks >= 4 && reading.form !== 'mode-reset') trial.opensWell ??= grade === 'sensible';
    this.sawSpi ||= layout.opcodeLanes === 1 || reading.meant !== null;
    if (grade === 'sensible' && !this.sawSpi && decoded.data.length > 0) trial.inOpeningMode++;
    if (command && grade !== 'nonsense' && !reading.meant) {
      this.addPayload(frame);
      if (command.kind === 'read' || command.kind === 'program') this.addTransfer(frame);
    }
    this.lastMode = decoded.mode ?? this.lastMode;
    trial.clues.add(decoded, layout.opcodeLanes !== 1 && !reading.meant);
  }

  private addPayload({ format: { layout }, mode, data, clocks, movedInData: moved }: Frame): void {
    const { trial } = this;
    trial.widest = Math.max(trial.widest, layout.dataLanes);
    if (USUAL_MODES.has(mode ?? -1)) trial.score += 0.5;
    if (layout.direction === 'read' && !isBlank(data) && !isBlank(data, 0)) {
      trial.answers++;
      trial.score += 0.25;
    }
    if (layout.direction === 'read' && (this.lanes & IO1) === 0) trial.score -= 0.3;
    // Lanes of quad data move together, which no other signal does with them.
    if (layout.dataLanes === 4 && laneCount(moved) >= 2 && clocks >= layout.dataStart + 8) {
      trial.score += 0.1 * laneCount(moved) - 0.4 * laneCount(this.lanes & ~moved);
    }
  }

  /** Garbage repeats itself too, so only a read that is varied and matches throughout counts. */
  private addAgreements({ data, findings }: Decoded, total: number): void {
    const matched = total - this.agreementsSeen;
    this.agreementsSeen = total;
    const clean = matched >= 2 && findings.every(({ rule }) => rule !== 'protocol/read-mismatch');
    if (clean && new Set(data.subarray(0, 64)).size >= Math.min(data.length, 6)) this.trial.agreements += matched;
  }

  private addTransfer({ format: { layout, command }, address, data, opening }: Frame<Reading>): void {
    const { trial } = this;
    if (address === null || data.length === 0) return;
    if (address === this.nextAddress) {
      trial.consecutive++;
      trial.score += 3;
    }
    this.nextAddress = address + data.length;
    this.addressBits |= address;
    if (isText(data.subarray(0, 64))) trial.score += 1;
    if (command?.kind !== 'read' || layout.addressLanes === 1 || !opening.hasStart) return;
    // With too few dummy clocks the data begins with idle lanes, and with too many it begins among them.
    if (data[0] === 0xff && !isBlank(data)) trial.score -= 0.4;
    const { dataStart, modeEnd, dataLanes } = layout;
    const level = (clock: number) => opening.bits(clock, clock + 1, dataLanes);
    if (dataStart - modeEnd >= 2 && level(dataStart - 1) !== level(dataStart - 2)) trial.score -= 0.6;
  }
}

/** Runs the real decoder over some rows, and weighs what comes out. */
export function runTrial(rows: EdgeBlock, wiring: Wiring, start: StartState, setup: Setup): Trial {
  const scorer = new Scorer(lanesOf(wiring));
  const decoder: BusDecoder = new BusDecoder(wiring, start, setup, 'trial', (decoded, frame) =>
    scorer.add(decoded, frame, decoder),
  );
  for (const block of inBlocks(rows)) decoder.push(block);
  decoder.end(Number.NEGATIVE_INFINITY);
  const { identity } = decoder.model;
  const { trial } = scorer;
  trial.score -= scorer.suspicions.size;
  // Too slight to settle a doubt: addresses tend to be low, and aligned.
  const bits = scorer.addressBits;
  if (bits !== 0) trial.score += 0.03 * (Math.clz32(bits) + Math.min(31 - Math.clz32(bits & -bits), 4) - 8);
  trial.score +=
    Math.min(trial.agreements, 40) / 2 +
    (identity.source === 'id' ? 4 : identity.report().manufacturer && identity.jedecId ? 2 : 0);
  return { ...trial, identity, contradictsItself: scorer.suspicions.has('protocol/read-mismatch') };
}
