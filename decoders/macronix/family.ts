/** Tables and limits that Macronix's datasheets have in common. */
import type {
  ConditionalLimit,
  ElectricalDefinition,
  ProtectionDefinition,
  SuspendDefinition,
} from '../../src/chip/definition.js';
import { doublingBlocks } from '../registers.js';
import { KiB, us } from '../units.js';

/** Before the F generation, the levels with BP3 set protect from the bottom what their inverse leaves free. */
export function mirroredProtection(sizeBytes: number, firstBytes = 64 * KiB): ProtectionDefinition {
  const top = doublingBlocks(sizeBytes, firstBytes).blocks.slice(0, 8);
  const bottom = top.toReversed().map((bytes) => (bytes % sizeBytes === 0 ? sizeBytes : { bottom: sizeBytes - bytes }));
  return { blocks: [...top, ...bottom] };
}

export const erases = { sector: [0x20, 0x21], block: [0x52, 0x5c, 0xd8, 0xdc], chip: [0x60, 0xc7] };
export const allErases = [...erases.sector, ...erases.block, ...erases.chip];
export const programs = [0x02, 0x12, 0x38, 0x3e];

const neverWhileSuspended = [0x01, 0x2f, 0xb9, ...allErases];

/** The parts up to 64 Mbit can program while an erase is suspended. */
export const suspend: SuspendDefinition = {
  erase: neverWhileSuspended,
  program: [...neverWhileSuspended, 0x06, ...programs],
  atOnce: [0x04, 0xab, 0x00],
};

const protectionWrites = [0x68, 0x7e, 0x98, 0xe1, 0xe3, 0xe4, 0x2c, 0x28, 0x29, 0xa6];
const writes = [...neverWhileSuspended, ...programs, ...protectionWrites, 0x17, 0x18];

/** The larger ones only read. */
export const readOnlySuspend: SuspendDefinition = { erase: writes, program: writes };

export const holdTiming = (ns: number) => ({ tHLCH: ns, tCHHH: ns, tHHCH: ns, tCHHL: ns });

export const writeProtectTiming = { tWHSL: 20, tSHWL: 100 };

/** The clock limits of some reads, by the clocks in their gap. */
export const byGap = (opcodes: readonly number[], limits: Record<number, number>): ConditionalLimit[] =>
  Object.entries(limits).map(([clocks, limit]) => ({ limit, opcodes, gapClocks: [Number(clocks)] }));

export const symbols = {
  FR: 'fSCLK',
  fR: 'fRSCLK',
  tCLH: 'tCH',
  tCRLH: 'tCH',
  tCLL: 'tCL',
  tCRLL: 'tCL',
  tSHSL1: 'tSHSL',
  tSHSL2: 'tSHSL',
  tBE2: 'tBE',
};

export const electrical: ElectricalDefinition = {
  vil: { volts: 0.8 },
  vih: { vcc: 0.7 },
  pinRange: [{ volts: -0.5 }, { volts: 4.6 }],
  transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
  inputReference: [0.3, 0.7],
  tCLCH: 0.1,
  tVSL: 800 * us,
};

export const pinsWithinSupply = { pinRange: [{ volts: -0.5 }, { vcc: 1, volts: 0.5 }] } as const;

export const unjudged = {
  tBP: 'Byte program time: every program is held to tPP',
  tVR: "Supply rise rate: only the supply's level is judged",
};

export const powerLoss = {
  tPWD: 'Time below VPWD for a clean restart: only the wait after the supply rises is judged',
};

export const dutyCycle = {
  'tCH, tCL': 'Given as 45 % of the period: judged against the period of the fastest clock',
};

export const resetPinTimes = {
  tRS: '/RESET setup to the clock: a reset counts wherever it falls',
  tRH: '/RESET hold from the clock: a reset counts wherever it falls',
  tRHSL: '/RESET high to /CS low: only the whole recovery time is judged',
  tREADY1: 'Reset recovery at power-on: every reset is held to tREADY2',
};
