import { PINS, type Pin } from '../demux/bus.js';
import type { Wiring } from '../demux/pin-mapper.js';
import { CaptureError } from '../errors.js';
import { type Finding, finding } from '../findings.js';
import type { StartState } from '../model/modes/modes.js';
import { bareHex, formatCount, formatDuration, hex } from '../units.js';
import { type Chosen, type Found, isFlash } from './find-bus.js';
import { LANE_PINS } from './labels.js';
import { periodOf, type Trace } from './traces.js';
import type { Guess } from './wiring-search.js';

const MOST_LISTED = 24;
/** Fewer commands than this could fit by chance. */
const THIN = 3;

export const mapText = (wiring: Partial<Wiring>): string =>
  PINS.flatMap((pin) => (wiring[pin] ? [`${pin}=${wiring[pin].name}`] : [])).join(',');

/** As `--start` takes it. */
export function startText({ qpi, qpiDummyClocks, continuous, fourByte }: StartState): string {
  const parts = [
    qpi && (qpiDummyClocks === null ? 'qpi' : `qpi=${qpiDummyClocks}`),
    continuous !== null && `continuous=${bareHex(continuous)}`,
    fourByte && '4-byte',
  ];
  return parts.filter(Boolean).join(',') || 'spi';
}

export function wiringOf({ pair, order }: Guess, chosen: Chosen): Wiring {
  const wiring: Wiring = { cs: pair.cs.channel, clk: pair.clk.channel };
  for (const [lane, trace] of order.entries()) if (trace) wiring[LANE_PINS[lane]] = trace.channel;
  if (chosen.reset) wiring.reset = chosen.reset;
  return wiring;
}

const pinsOf = ({ pair, order }: Guess): [Pin, Trace | undefined][] => [
  ['cs', pair.cs],
  ['clk', pair.clk],
  ...order.map((trace, lane): [Pin, Trace | undefined] => [LANE_PINS[lane], trace]),
];

/** Why these channels and this opening state, a sentence each. */
export function evidenceFor({ best }: Found, chosen: Chosen): string[] {
  const { trial, start } = best;
  const pins = pinsOf(best);
  const list = (keep: (pin: Pin, trace: Trace) => boolean) =>
    pins.flatMap(([pin, trace]) => (trace && keep(pin, trace) ? [pin] : [])).join(', ');
  const given = list((pin) => chosen[pin] !== undefined);
  const named = list((pin, trace) => chosen[pin] === undefined && trace.label.pin === pin);
  const found = list((pin, trace) => chosen[pin] === undefined && trace.label.pin !== pin);
  const mode = [
    start.qpi && `QPI with ${start.qpiDummyClocks} dummy clocks`,
    start.continuous !== null && `continuous read (${hex(start.continuous)})`,
  ];
  return [
    given && `Given by --map: ${given}.`,
    named && `Named as such: ${named}.`,
    found && `Found by behaviour: ${found}.`,
    `${formatCount(trial.sensible)} of the first ${formatCount(trial.frames, 'frame')} ${trial.sensible === 1 ? 'is a whole flash command' : 'are whole flash commands'} with these channels.`,
    trial.consecutive > 0 &&
      `${formatCount(trial.consecutive, 'transfer')} began at the address where the one before ended.`,
    trial.agreements > 0 && `${formatCount(trial.agreements, 'byte')} read back as read or written before.`,
    mode.some(Boolean) && `The capture opens in ${mode.filter(Boolean).join(' and ')}.`,
  ].filter((sentence): sentence is string => Boolean(sentence));
}

/** What the user must know about the choice: labels that are wrong, and evidence that is thin. */
export function noticesFor({ best, rival, others }: Found, chosen: Chosen): Finding[] {
  const notices: Finding[] = [];
  const assumed: string[] = [];
  const { trial } = best;
  const wrong = pinsOf(best).flatMap(([pin, trace]) =>
    trace && chosen[pin] === undefined && trace.label.weight >= 2 && trace.label.pin !== pin
      ? [`${trace.channel.name} as ${pin.toUpperCase()}`]
      : [],
  );
  if (wrong.length > 0) {
    const message = `The channels' names contradict the traffic, which makes sense only with ${wrong.join(', ')}. Decoded that way; check the probes, or force a choice with --map.`;
    notices.push(finding('capture/remapped', 'warning', null, message));
  }
  const wiring = wiringOf(best, chosen);
  const unnamed = pinsOf(best).some(([pin, trace]) => trace && chosen[pin] === undefined && trace.label.pin !== pin);
  if (!isFlash(best)) {
    assumed.push(
      `Only ${trial.sensible} of the first ${formatCount(trial.frames, 'frame')} are flash commands on the channels given. Try without --map.`,
    );
  } else if (rival) {
    const sameWires = mapText(wiringOf(rival, chosen)) === mapText(wiring);
    const [taken, other] = [best, rival].map((guess) =>
      sameWires ? `--start ${startText(guess.start)}` : `--map ${mapText(wiringOf(guess, chosen))}`,
    );
    assumed.push(
      `Assumed ${taken}, but ${other} fits the traffic about as well and gives other data. Pass the right one.`,
    );
  } else if (unnamed && trial.sensible < THIN) {
    assumed.push(`Assumed --map ${mapText(wiring)} from only ${formatCount(trial.sensible, 'command')}. Check it.`);
  }
  if (assumed.length > 0) notices.push(finding('capture/assumed', 'warning', null, assumed.join(' ')));
  if (others.length > 0) {
    const names = others.map(({ pair }) => pair.cs.channel.name);
    const message = `More than one flash chip answers. Decoded the busiest, on ${wiring.cs.name}; for ${names.join(' or ')}, use --map cs=${names[0]}.`;
    notices.push(finding('capture/assumed', 'info', null, message));
  }
  return notices;
}

function appearance(trace: Trace): string {
  const { edgesNs, startsHigh } = trace;
  if (edgesNs.length === 0) return `always ${startsHigh ? 'high' : 'low'}`;
  const edges = formatCount(edgesNs.length, 'edge');
  const periodNs = periodOf(trace, 0.7);
  if (periodNs !== null) return `${edges}, like a clock with a period of ${formatDuration(periodNs)}`;
  return `${edges}, ${edgesNs.length >= 10 ? 'irregular, like data or a chip select' : `starts ${startsHigh ? 'high' : 'low'}`}`;
}

function isHurried({ edgesNs }: Trace, sampleNs: number): boolean {
  const brief = edgesNs.slice(1, 201).filter((timeNs, edge) => timeNs - edgesNs[edge] < 1.5 * sampleNs);
  return brief.length >= Math.max(Math.min(edgesNs.length, 200) / 3, 16);
}

/** The refusal of a capture with no flash bus, with what each channel looks like. */
export function noBus(traces: readonly Trace[], sampleNs: number): CaptureError {
  const hurried = traces.find((trace) => isHurried(trace, sampleNs));
  const shown =
    traces.length > MOST_LISTED
      ? traces.toSorted((a, b) => b.label.weight - a.label.weight).slice(0, MOST_LISTED)
      : traces;
  const lines = shown.map((trace) => `  ${trace.channel.name}: ${appearance(trace)}`);
  if (traces.length > shown.length) lines.push(`  and ${formatCount(traces.length - shown.length)} more`);
  return new CaptureError(
    [
      'no flash traffic found: no channel acts as a chip select (/CS) around a clock and flash commands. The channels:',
      ...lines,
      ...(hurried
        ? [`${hurried.channel.name} often changes with every sample. If it is the clock, capture at a higher rate.`]
        : []),
      'Capture /CS, CLK and the data lines while the flash is in use, or name them with --map cs=…,clk=…,io0=…,io1=…',
    ].join('\n'),
  );
}
