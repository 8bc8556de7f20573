import { finding } from '../findings.js';
import { tidy } from '../units.js';
import { FLOATING_SHIFT, IO0, laneNames } from './bus.js';
import type { Format } from './format.js';
import type { FrameRecord } from './frame.js';
import { dataLaneMask, type Layout } from './layout.js';
import type { Opening } from './opening.js';
import type { Payload } from './payload.js';

/** The lanes that are at z in a frame's opcode, or else in its address. Mode bits and dummy clocks may float. */
export function floatingHeader(opening: Opening, { form, layout }: Format): number {
  if (form === 'unreadable') return opening.floatingLanes(0, layout.opcodeEnd, layout.opcodeLanes, layout.opcodeBeats);
  const lanes = opening.floatingLanes(layout.opcodeEnd, layout.addressEnd, layout.addressLanes, layout.beatsPerClock);
  return lanes !== 0 && endsContinuousRead(opening, layout, lanes) ? 0 : lanes;
}

/** That takes ones on IO0 alone. */
const endsContinuousRead = (opening: Opening, { opcodeLanes, modeEnd }: Layout, floating: number): boolean =>
  opcodeLanes === 0 && (opening.steadyLanes(modeEnd).high & ~floating & IO0) !== 0;

/** Reports an opcode, address or written data that was at z when clocked, and leaves that field out. */
export function checkDriven(frame: FrameRecord<Format>, header: number, payload: Payload): void {
  const { form, layout, meant } = frame.format;
  const written = form === 'command' && layout.direction === 'write' && frame.data.length > 0;
  const data = written ? (payload.anyOf >> FLOATING_SHIFT) & dataLaneMask(layout) : 0;
  frame.dataUndriven = data !== 0 && !meant;
  // A host that is out of step with the chip's mode drives the lanes of its own command.
  frame.undriven = (header | data) !== 0 && !meant;
  if (!frame.undriven) return;
  if (header !== 0) frame.address = null;
  const fields = [header !== 0 && (form === 'unreadable' ? 'opcode' : 'address'), data !== 0 && 'data'].filter(Boolean);
  const message = `Nothing drove ${laneNames(header | data)} for some or all of the ${fields.join(' and ')}, so what the chip received is unknown. Check the host's output enable, and that the lane is connected.`;
  frame.findings.push(finding('bus/undriven', 'error', tidy(frame.startNs), message));
}
