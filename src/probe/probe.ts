import type { Setup } from '../annotate/bus-decoder.js';
import type { Sampling } from '../demux/bus.js';
import type { Capture, EdgeBlock } from '../ingest/capture.js';
import type { StartState } from '../model/modes/modes.js';
import { decideInDesign, namedScene } from './design/choose.js';
import type { Feed } from './feed.js';
import type { Found } from './find-bus.js';
import { refusal } from './refusal.js';
import { findResolution, type Resolution } from './resolution.js';
import { type Chosen, sceneOf } from './scene.js';
import { isForFlash } from './standing.js';
import { Stretch } from './stretch.js';
import { TRIAL_ROWS } from './wiring-search.js';

export interface Request extends Omit<Setup, 'sampling'> {
  readonly start: StartState | null;
  readonly chosen: Chosen;
  readonly sampleRateHz: number | undefined;
}

export interface Probed {
  readonly found: Found;
  readonly resolution: Resolution;
  readonly setup: Setup;
  /** The rows that were read meanwhile. */
  readonly stretch: Stretch;
}

/** These are enough where they name the chip. Otherwise more are read, in which its ID may come. */
const FIRST_ROWS = 1 << 13;
export const USUAL_ROWS = 1 << 16;
/** The most rows held at once. With no bus among them they are dropped, and the search goes on. */
const MOST_ROWS = 1 << 21;
/** A record in volts has its first samples held too. */
const MOST_ROWS_IN_VOLTS = 1 << 19;
/** This many commands leave no doubt that it is a flash bus. */
const ENOUGH_COMMANDS = 16;

function samplingOf({ timeBase }: Capture, resolution: Resolution): Sampling {
  const origin = timeBase.origin === 'simulator' && resolution.source === 'option' ? 'analyzer' : timeBase.origin;
  const doubtNs = Math.max(resolution.doubtNs, timeBase.doubtNs ?? 0);
  return { origin, doubtNs, sampleNs: origin === 'analyzer' ? (resolution.ns ?? 0) : 0 };
}

function study(capture: Capture, stretch: EdgeBlock, request: Request) {
  const resolution = findResolution(stretch.timesNs.subarray(0, stretch.count), capture.timeBase, request.sampleRateHz);
  const setup = { ...request, sampling: samplingOf(capture, resolution) };
  return {
    resolution,
    scene: sceneOf(capture.channels, { stretch, chosen: request.chosen, start: request.start, setup }),
  };
}

function isSettled({ best: { trial, sawMostRows }, rival, others, fault, standing }: Found, rows: number): boolean {
  if (fault) return fault.intent.commands >= ENOUGH_COMMANDS && rows >= USUAL_ROWS;
  if (sawMostRows && isForFlash(standing)) return true;
  const early = trial.identity.jedecId !== null && others.length === 0;
  return !rival && trial.sensible >= ENOUGH_COMMANDS && (early || rows >= USUAL_ROWS);
}

function nextRows(rows: number, found: Found | null): number {
  // Traffic that is for flash is settled once a trial has had all the rows that it takes.
  const wouldSettle = found !== null && isForFlash(found.standing) && rows < TRIAL_ROWS;
  return Math.max(wouldSettle ? Math.min(4 * rows, TRIAL_ROWS) : 4 * rows, USUAL_ROWS);
}

/** Reads until the bus is found, in stretches that grow while the evidence is thin. */
export async function probe(capture: Capture, feed: Feed, request: Request): Promise<Probed> {
  let stretch = new Stretch(feed.levels);
  /** Why the first stretch was dropped. The last may be too short to say what the capture is. */
  let firstRefusal: Error | undefined;
  const mostRows = capture.channels.some(({ levels }) => levels) ? MOST_ROWS_IN_VOLTS : MOST_ROWS;
  for (let rows = FIRST_ROWS; ; ) {
    const paused = await feed.fill(stretch, rows);
    const last = feed.ended || stretch.count >= mostRows;
    const { scene, resolution } = study(capture, stretch, request);
    const found = decideInDesign(scene, last);
    const clear = found !== null && found.standing !== 'none' && (paused || isSettled(found, stretch.count));
    if (found && (clear || (last && (feed.ended || found.fault || found.best.trial.frames > 0)))) {
      return { found, resolution, stretch, setup: { ...scene.setup, identity: found.best.trial.identity } };
    }
    feed.throwFault();
    if (last) firstRefusal ??= refusal(namedScene(scene));
    if (feed.ended) throw firstRefusal;
    if (last) stretch = new Stretch(feed.levels);
    else if (!paused) rows = Math.min(nextRows(stretch.count, found), mostRows);
  }
}
