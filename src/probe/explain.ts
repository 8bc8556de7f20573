import { PINS, type Pin } from '../demux/bus.js';
import type { Wiring } from '../demux/pin-mapper.js';
import { type Finding, finding } from '../findings.js';
import type { StartState } from '../model/modes/modes.js';
import { mapOption } from '../shell.js';
import { bareHex, formatCount, hex } from '../units.js';
import { isTooCoarse } from './coarse-bus.js';
import type { Found } from './find-bus.js';
import { LANE_PINS } from './labels.js';
import type { Chosen } from './scene.js';
import { isMadeUp, type Trace } from './traces.js';
import type { Guess } from './wiring-search.js';

/** Fewer commands than this could fit by chance. */
const THIN = 3;
export const HOW_TO_TRIGGER =
  'Trigger on the falling edge of /CS, keep some samples from before the trigger, and record for longer.';

/** The pins that a search would look for, unless told that they are missing. */
const SOUGHT: readonly Pin[] = ['cs', 'io0'];

export const mapText = (wiring: Partial<Wiring>): string =>
  PINS.filter((pin) => wiring[pin] || (!wiring.cs && SOUGHT.includes(pin)))
    .map((pin) => `${pin}=${wiring[pin]?.name ?? 'none'}`)
    .join(',');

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
  const wiring: Wiring = isMadeUp(pair.cs) ? { clk: pair.clk.channel } : { cs: pair.cs.channel, clk: pair.clk.channel };
  for (const [lane, trace] of order.entries()) if (trace) wiring[LANE_PINS[lane]] = trace.channel;
  if (chosen.reset) wiring.reset = chosen.reset;
  return wiring;
}

const pinsOf = ({ pair, order }: Guess): [Pin, Trace | undefined][] => [
  ['cs', isMadeUp(pair.cs) ? undefined : pair.cs],
  ['clk', pair.clk],
  ...order.map((trace, lane): [Pin, Trace | undefined] => [LANE_PINS[lane], trace]),
];

/** Why these channels and this opening state, a sentence each. */
export function evidenceFor({ best, fault }: Found, chosen: Chosen): string[] {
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
    !best.order[0]
      ? 'Without IO0 no command can be read.'
      : fault && fault.sinceNs === undefined
        ? `${formatCount(fault.intent.commands, 'flash command')} can be read with these channels, allowing for ${fault.rule}.`
        : `${formatCount(trial.sensible)} of the first ${formatCount(trial.frames, 'frame')} ${trial.sensible === 1 ? 'is a whole flash command' : 'are whole flash commands'} with these channels.`,
    trial.consecutive > 0 &&
      `${formatCount(trial.consecutive, 'transfer')} began at the address where the one before ended.`,
    trial.agreements > 0 && `${formatCount(trial.agreements, 'byte')} read back as read or written before.`,
    mode.some(Boolean) && `The capture opens in ${mode.filter(Boolean).join(' and ')}.`,
  ].filter((sentence): sentence is string => Boolean(sentence));
}

/** What the user must know about the choice: labels that are wrong, and evidence that is thin. */
export function noticesFor(found: Found, chosen: Chosen): Finding[] {
  const { best, rival, others, otherPins = [], standing, fault } = found;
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
  const { cs } = best.pair;
  const [, io1] = best.order;
  // No other reading of four lines gives a known ID, or reads that follow on from each other.
  const isProven = !fault && standing === 'proven' && !wiring.io2 && !wiring.io3;
  if (standing === 'none' && trial.frames === 0 && !cs.startsHigh && cs.edgesNs.length < 2) {
    const message = `The capture ${cs.edgesNs.length > 0 ? 'begins inside its only' : 'lies wholly inside one'} frame, so the command that began it was missed. ${HOW_TO_TRIGGER}`;
    notices.push(finding('capture/truncated', 'warning', null, message));
  } else if (standing === 'none' && isTooCoarse(trial)) {
    const choice = unnamed ? ` Assumed ${mapOption(mapText(wiring))} from how the channels move.` : '';
    const message = `The capture is too coarse to show whether this is a flash bus, so no flash rule is applied.${choice}`;
    notices.push(finding('capture/assumed', 'info', null, message));
  } else if (standing === 'none') {
    const share =
      trial.frames === 1 && trial.sensible === 0
        ? 'The only frame is no flash command'
        : `${trial.sensible > 0 ? `Only ${trial.sensible}` : 'None'} of the first ${formatCount(trial.frames, 'frame')} ${trial.sensible > 1 ? 'are flash commands' : 'is a flash command'}`;
    const how = unnamed ? 'as for any SPI bus' : 'by their names';
    const advice = chosen.cs ? 'Try without --map.' : `Check the channels, which were chosen ${how}.`;
    assumed.push(`${share} on these channels, so no flash rule is applied. ${advice}`);
  } else if (rival) {
    const sameWires = mapText(wiringOf(rival, chosen)) === mapText(wiring);
    const [taken, other] = [best, rival].map((guess) =>
      sameWires ? `--start ${startText(guess.start)}` : mapOption(mapText(wiringOf(guess, chosen))),
    );
    assumed.push(
      `Assumed ${taken}, but ${other} fits the traffic about as well and gives other data. Pass the right one.`,
    );
  } else if (unnamed && !wiring.io0) {
    assumed.push(
      `Assumed ${mapOption(mapText(wiring))}, since only two channels move and they carry no commands. Check it.`,
    );
  } else if (unnamed && !isProven && (fault?.intent.commands ?? trial.sensible) < THIN) {
    assumed.push(
      `Assumed ${mapOption(mapText(wiring))} from only ${formatCount(fault?.intent.commands ?? trial.sensible, 'command')}. Check it.`,
    );
  }
  if (!fault && io1?.edgesNs.length === 0 && chosen.io1 === undefined && io1.label.pin === null) {
    assumed.push(
      `Nothing answers, so ${io1.channel.name}, which is always ${io1.startsHigh ? 'high' : 'low'}, was taken for the chip's output. Pass --map io1=none if that isn't probed.`,
    );
  }
  if (standing === 'plausible') {
    const { behaviour } = trial.clues.otherMemory;
    const doubt = behaviour
      ? `the chip ${behaviour}, as a serial RAM, FRAM or EEPROM may and a flash chip can't`
      : "another device's might, and no ID or other answer shows a flash chip";
    const message = `The frames fit flash commands, but ${doubt}. Findings are therefore only info. Pass --chip NAME if it is one.`;
    notices.push(finding('capture/assumed', 'info', null, message));
  }
  if (assumed.length > 0) notices.push(finding('capture/assumed', 'warning', null, assumed.join(' ')));
  if (others.length > 0) {
    const names = others.map(({ pair }) => pair.cs.channel.name);
    const message = `More than one flash chip answers. Decoded the busiest, on ${best.pair.cs.channel.name}; for ${names.join(' or ')}, use ${mapOption(`cs=${names[0]}`)}.`;
    notices.push(finding('capture/assumed', 'info', null, message));
  }
  for (const other of otherPins) {
    const message = `Two sets of pins are plausible, and carry different traffic. Decoded those of ${cs.channel.name}; for the others, use ${mapOption(mapText(wiringOf(other, chosen)))}`;
    notices.push(finding('capture/assumed', 'warning', null, message));
  }
  return notices;
}
