import { type Decoded, toLogged } from '../../transaction.js';
import type { Log } from './log.js';

const TRACKS = { Transactions: 1, Phases: 2, Busy: 3, Findings: 4 } as const;
const DATA_BYTES = 256;

type Track = keyof typeof TRACKS;

const metadata = (name: string, tid: number, args: object): string =>
  JSON.stringify({ ph: 'M', name, pid: 1, tid, args });

const OPENING = `{"displayTimeUnit":"ns","traceEvents":[\n${[
  metadata('process_name', 0, { name: 'Flash bus' }),
  ...Object.entries(TRACKS).map(([name, tid]) => metadata('thread_name', tid, { name })),
].join(',\n')}`;

/** Where the trace's zero is on the capture's axis: Perfetto drops events at negative times. */
const origin = (first: Decoded): number =>
  Math.floor(Math.min(0, first.startNs, ...first.findings.map(({ at_ns }) => at_ns ?? 0)));

function events(t: Decoded, originNs: number): string {
  let text = '';
  // Perfetto keeps whole nanoseconds. Rounding both ends, not the length, keeps neighbours from overlapping.
  const whole = (ns: number) => Math.max(0, Math.round(ns - originNs));
  const add = (track: Track, name: string, startNs: number, endNs: number | null, args: object) => {
    const shape = endNs === null ? { ph: 'i', s: 't' } : { ph: 'X', dur: (whole(endNs) - whole(startNs)) / 1e3 };
    const event = {
      name,
      cat: track.toLowerCase(),
      pid: 1,
      tid: TRACKS[track],
      ts: whole(startNs) / 1e3,
      ...shape,
      args,
    };
    text += `,\n${JSON.stringify(event)}`;
  };

  const { name, findings, ...fields } = toLogged({ ...t, data: t.data.subarray(0, DATA_BYTES) });
  add('Transactions', t.ignored ? `${name} (ignored)` : name, t.startNs, t.endNs, { ...fields, length: t.data.length });
  for (const phase of t.view?.phases ?? [])
    add('Phases', phase.name, phase.startNs, phase.endNs, { clocks: phase.clocks });
  const busy = t.view?.busy;
  if (busy) add('Busy', busy.name, busy.startNs, busy.endNs, { cause: busy.cause });
  // Findings are instants, since their intervals may overlap in part, which slices of one track may not.
  for (const finding of findings)
    add('Findings', finding.rule, finding.at_ns ?? t.startNs, null, { index: t.index, ...finding });
  return text;
}

/** Trace Event JSON, whose times are in microseconds. */
export function perfettoLog(): Log {
  let opening = OPENING;
  let originNs: number | null = null;
  return {
    write(batch) {
      let text = opening;
      opening = '';
      for (const t of batch) {
        originNs ??= origin(t);
        text += events(t, originNs);
      }
      return text;
    },
    end: () => `${opening}\n]}\n`,
  };
}
