import { CaptureError } from '../errors.js';
import { bankCountOf, type Capture, type EdgeBlock, type RawSamples } from '../ingest/capture.js';
import { Levels, type Stretch } from './stretch.js';

/** A live capture that is silent for this long has paused, and what it sent so far is worth showing. */
const PAUSE_MS = 300;
/** The longest that a live capture's first rows are held back. */
const PATIENCE_MS = 1000;

/** A capture's blocks, one at a time, with a word when a live one pauses. */
export class Feed {
  readonly levels: Levels;
  ended = false;
  firstNs = Number.NaN;
  private readonly blocks: AsyncIterator<EdgeBlock>;
  private pending: Promise<IteratorResult<EdgeBlock>> | null = null;
  private last: EdgeBlock | null = null;
  /** A fault met while filling a stretch. It waits until the rows before it have been decoded. */
  private fault: CaptureError | null = null;

  constructor(
    private readonly capture: Capture,
    private readonly live: boolean,
    private readonly onBlock: () => void,
  ) {
    this.blocks = capture.blocks[Symbol.asyncIterator]();
    this.levels = new Levels(bankCountOf(capture.channels));
  }

  /** The next block; null at the end, and once in each pause. `levels` is the state before the block. */
  async next(): Promise<EdgeBlock | null> {
    this.settle();
    const waited = this.pending !== null;
    this.pending ??= this.blocks.next();
    const result = this.live && !waited ? await withinPause(this.pending) : await this.pending;
    if (!result) return null;
    this.pending = null;
    this.onBlock();
    this.ended = result.done === true;
    if (result.done) return null;
    if (Number.isNaN(this.firstNs) && result.value.count > 0) this.firstNs = result.value.timesNs[0];
    this.last = result.value;
    return result.value;
  }

  /** Adds blocks to a stretch until it has this many rows. True if it stopped early for a live capture. */
  async fill(stretch: Stretch, rows: number): Promise<boolean> {
    const deadline = performance.now() + PATIENCE_MS;
    let paused = false;
    while (stretch.count < rows && !this.ended && !paused) {
      const block = await this.next().catch((error: unknown) => {
        if (!(error instanceof CaptureError)) throw error;
        this.fault = error;
        this.ended = true;
        return null;
      });
      if (block) stretch.add(block);
      paused = !this.ended && (!block || (this.live && performance.now() > deadline));
    }
    this.settle();
    return paused;
  }

  /** The samples after the last block, where the reader has some. Whoever reads them calls `passed`. */
  unscanned(): RawSamples | null {
    return this.capture.unscanned?.() ?? null;
  }

  /** Takes into `levels` the samples that were read without rows. */
  passed(samples: RawSamples): void {
    this.settle();
    this.levels.timeNs = samples.timeNs(samples.at - 1);
    this.levels.words[0] = samples.levels[samples.at - 1];
  }

  /** Throws what ended the capture early, if anything did. */
  throwFault(): void {
    if (this.fault) throw this.fault;
  }

  /** Takes the last block into `levels`, before its arrays are reused. */
  private settle(): void {
    if (this.last) this.levels.advance(this.last);
    this.last = null;
  }
}

async function withinPause<T>(promise: Promise<T>): Promise<T | null> {
  let timer: NodeJS.Timeout | undefined;
  const pause = new Promise<null>((resolve) => {
    timer = setTimeout(resolve, PAUSE_MS, null);
  });
  try {
    return await Promise.race([promise, pause]);
  } finally {
    clearTimeout(timer);
  }
}
