export type Level = '0' | '1' | 'z' | 'x';
export type Change = readonly [timeNs: number, level: Level];

export interface Wire {
  name: string;
  /** In time order. The first is at 0, and each other differs from the one before. */
  changes: readonly Change[];
}

/** What a command put on the wire, under the names that a transaction has. */
export interface Fields {
  opcode: number;
  lanes: string;
  continuous: boolean;
  address: number | null;
  mode: number | null;
  dummy_clocks: number;
  data: string;
}

/** A frame's true times, which sampling leaves as they are. */
export interface DrawnFrame {
  startNs: number;
  endNs: number;
  /** The rising clock edges that the chip acts on. */
  risesNs: number[];
  /** Null for a frame of bare phases. */
  fields: Fields | null;
}

/** All levels from this time on, one character for each channel. */
export type Row = readonly [timeNs: number, levels: string];

/** What a writer needs. Rows may be made as they are asked for, so that a huge file streams. */
export interface Recording {
  names: readonly string[];
  endNs: number;
  sampleRateHz: number | null;
  rows(): Iterable<Row>;
}

export type Sampled = Recording & { sampleRateHz: number };

/** A bus, or a waveform. */
export interface Drawing {
  draw(): Waveform;
}

/** Sorts changes, lets the last at each time count, and drops those that change nothing. */
export function settle(changes: readonly Change[]): Change[] {
  const sorted = changes.map(([timeNs, level]): Change => [Math.max(0, timeNs), level]).sort((a, b) => a[0] - b[0]);
  const settled: Change[] = [];
  for (const change of sorted) {
    if (settled.at(-1)?.[0] === change[0]) settled.pop();
    if (settled.at(-1)?.[1] !== change[1]) settled.push(change);
  }
  return settled;
}

export const inverse = (level: Level): Level => (level === '0' ? '1' : '0');

const levelAt = (changes: readonly Change[], timeNs: number) => changes.findLast(([at]) => at <= timeNs)?.[1] ?? 'x';

/** Levels over time, from 0 to `endNs`. Every method returns a new waveform. */
export class Waveform implements Recording, Drawing {
  constructor(
    readonly wires: readonly Wire[],
    readonly endNs: number,
    readonly frames: readonly DrawnFrame[] = [],
    readonly sampleRateHz: number | null = null,
  ) {}

  get names() {
    return this.wires.map((wire) => wire.name);
  }

  draw() {
    return this;
  }

  changes(name: string) {
    const wire = this.wires.find((candidate) => candidate.name === name);
    if (!wire) throw new Error(`No channel "${name}" among ${this.names.join(', ')}`);
    return wire.changes;
  }

  levelAt(name: string, timeNs: number) {
    return levelAt(this.changes(name), timeNs);
  }

  *rows(): Iterable<Row> {
    const next = this.wires.map(() => 0);
    const levels = this.wires.map(() => 'x');
    for (let timeNs = 0; timeNs < Infinity; ) {
      let soonestNs = Infinity;
      for (const [n, { changes }] of this.wires.entries()) {
        if (changes[next[n]]?.[0] === timeNs) levels[n] = changes[next[n]++][1];
        soonestNs = Math.min(soonestNs, changes[next[n]]?.[0] ?? Infinity);
      }
      yield [timeNs, levels.join('')];
      timeNs = soonestNs;
    }
  }

  /** As an analyzer sees it: sample n is taken `phase` (0 to 1) of a period after its stamp. Undriven reads as `pull`. */
  sample(rateHz: number, { phase = 0, pull = '1' }: { phase?: number; pull?: '0' | '1' | 'keep' } = {}) {
    const periodNs = 1e9 / rateHz;
    // The allowance keeps an edge that is exactly on a sample from slipping to the next by rounding.
    const stampOf = (timeNs: number) => Math.ceil(timeNs / periodNs - phase - 1e-6) * periodNs;
    const wires = this.wires.map(({ name, changes }) => {
      let seen: Level = '1';
      const stamped = changes.map(([timeNs, level]): Change => {
        if (level === '0' || level === '1') seen = level;
        else if (pull !== 'keep') seen = pull;
        return [stampOf(timeNs), seen];
      });
      return { name, changes: settle(stamped) };
    });
    const lastNs = Math.max(...wires.map(({ changes }) => changes[changes.length - 1][0]));
    return new Waveform(wires, Math.max(stampOf(this.endNs), lastNs + periodNs), this.frames, rateHz);
  }

  /** Keeps this stretch, which then starts at 0. Cut before sampling. */
  cut(fromNs: number, toNs = this.endNs) {
    const wires = this.wires.map(({ name, changes }) => ({
      name,
      changes: settle(changes.filter(([at]) => at < toNs).map(([at, level]) => [at - fromNs, level])),
    }));
    const frames = this.frames
      .filter((frame) => frame.endNs > fromNs && frame.startNs < toNs)
      .map(({ startNs, endNs, risesNs, fields }) => ({
        startNs: startNs - fromNs,
        endNs: endNs - fromNs,
        risesNs: risesNs.map((at) => at - fromNs),
        fields,
      }));
    return new Waveform(wires, toNs - fromNs, frames, this.sampleRateHz);
  }

  /** Swapping two names mislabels the probes. */
  rename(names: Readonly<Record<string, string>>) {
    return this.withWires(this.wires.map(({ name, changes }) => ({ name: names[name] ?? name, changes })));
  }

  /** Names each channel for its position. */
  unnamed(prefix = 'D') {
    return this.withWires(this.wires.map(({ changes }, n) => ({ name: `${prefix}${n}`, changes })));
  }

  /** Only these channels, in this order. */
  pick(...names: string[]) {
    return this.withWires(names.map((name) => ({ name, changes: this.changes(name) })));
  }

  drop(...names: string[]) {
    return this.pick(...this.names.filter((name) => !names.includes(name)));
  }

  /** Adds a channel or replaces one, with a fixed level or with changes. */
  channel(name: string, content: Level | readonly Change[]) {
    const changes = settle(typeof content === 'string' ? [[0, content]] : [[0, 'x'], ...content]);
    const wire = { name, changes: changes.filter(([at]) => at <= this.endNs) };
    if (!this.names.includes(name)) return this.withWires([...this.wires, wire]);
    return this.withWires(this.wires.map((old) => (old.name === name ? wire : old)));
  }

  /** Adds a free-running square wave. */
  square(name: string, periodNs: number) {
    const length = Math.ceil((2 * this.endNs) / periodNs);
    return this.channel(
      name,
      Array.from({ length }, (_, n): Change => [(n * periodNs) / 2, n % 2 ? '1' : '0']),
    );
  }

  /** Delays one channel, as a longer probe lead does; a negative time advances it. */
  skew(name: string, delayNs: number) {
    return this.channel(
      name,
      this.changes(name).map(([at, level]) => [at && at + delayNs, level]),
    );
  }

  /** Inverts a channel for a moment. */
  glitch(name: string, atNs: number, widthNs: number) {
    const changes = this.changes(name);
    return this.channel(name, [
      ...changes.filter(([at]) => at < atNs || at > atNs + widthNs),
      [atNs, inverse(levelAt(changes, atNs))],
      [atNs + widthNs, levelAt(changes, atNs + widthNs)],
    ]);
  }

  private withWires(wires: readonly Wire[]) {
    return new Waveform(wires, this.endNs, this.frames, this.sampleRateHz);
  }
}

/** The drawing as an analyzer's file holds it. */
export function sampled(drawing: Drawing): Waveform & Sampled {
  const waveform = drawing.draw();
  return (waveform.sampleRateHz === null ? waveform.sample(500e6) : waveform) as Waveform & Sampled;
}

export const sampleAt = (recording: Sampled, timeNs: number) => Math.round((timeNs * recording.sampleRateHz) / 1e9);

/** Each stretch of equal samples: its levels, its first sample and the sample after its last. */
export function* runsOf(recording: Sampled): Iterable<[levels: string, from: number, to: number]> {
  let held = '';
  let from = 0;
  for (const [timeNs, levels] of recording.rows()) {
    const to = sampleAt(recording, timeNs);
    if (to > from) yield [held, from, to];
    held = levels;
    from = to;
  }
  yield [held, from, sampleAt(recording, recording.endNs)];
}
