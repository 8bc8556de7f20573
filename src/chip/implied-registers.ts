// The registers that a decoder's short forms stand for: `status`, a command's `register`, and three effects.
import type { ChipDefinition, CommandDefinition, StatusDefinition } from './definition.js';
import type { GapDefinition, RegisterDefinition, Roles } from './register-definition.js';

export const NO_REGISTER =
  "is missing; name the status register, from 1 to 3, or list the opcode in a register's read or write";

const STATUS_OPCODES = [
  { read: [0x05], write: [0x01] },
  { read: [0x35], write: [0x01, 0x31] },
  { read: [0x15], write: [0x11] },
];

const ROLE_OF_NAME: Readonly<Record<string, keyof Roles>> = {
  QE: 'quadEnable',
  CMP: 'protectComplement',
  WPS: 'blockLocks',
  SUS: 'suspended',
  SRP0: 'registersProtected',
  'HOLD/RST': 'resetPin',
};

/** The first register's roles go by place. S5 and S6 may be something else, such as QE, on a chip with no table. */
function rolesByPlace([busy, writeEnable, ...rest]: readonly (string | null)[]): Roles {
  const blockProtect = rest.slice(0, 3).filter((name) => name !== null);
  return {
    busy: busy ?? undefined,
    writeEnable: writeEnable ?? undefined,
    blockProtect: blockProtect.length === 3 ? blockProtect : undefined,
    protectBottom: rest[3] ?? undefined,
    protectSectors: rest[4] ?? undefined,
  };
}

function statusRegisters(status: StatusDefinition): RegisterDefinition[] {
  const all = [status.bits[0] ?? 'BUSY', status.bits[1] ?? 'WEL', ...status.bits.slice(2)];
  return STATUS_OPCODES.map((opcodes, place) => {
    const bits = Array.from({ length: 8 }, (_, bit) => all[8 * place + bit] ?? null);
    const byName = bits.flatMap((name) =>
      name && Object.hasOwn(ROLE_OF_NAME, name) ? [[ROLE_OF_NAME[name], name]] : [],
    );
    const locks = ['LB1', 'LB2', 'LB3'].map((name) => (bits.includes(name) ? name : null));
    const registersLocked = ['SRP1', 'SRL'].filter((name) => bits.includes(name));
    const roles = {
      ...(place === 0 && rolesByPlace(bits)),
      ...Object.fromEntries(byName),
      ...(registersLocked.length > 0 && { registersLocked }),
      ...(locks.some(Boolean) && { securityLocks: locks }),
    };
    const { fixed, oneTime, clearedByShortWrite } = status;
    return { name: `SR${place + 1}`, bits, ...opcodes, roles, fixed, oneTime, clearedByShortWrite };
  });
}

const ADDRESS_BITS = ['A24', 'A25', 'A26', 'A27', 'A28', 'A29', 'A30'];

const READ_PARAMETERS: RegisterDefinition = {
  name: 'RP',
  bits: ['P0', 'P1', null, null, 'P4', 'P5', null, null],
  roles: { wrapLength: ['P0', 'P1'], dummyClocks: ['P4', 'P5'] },
  volatile: true,
  resetValue: 0,
};
const EXTENDED_ADDRESS: RegisterDefinition = {
  name: 'EAR',
  bits: [...ADDRESS_BITS, null],
  roles: { bank: ADDRESS_BITS },
  volatile: true,
};
const BANK: RegisterDefinition = {
  name: 'BANK',
  bits: [...ADDRESS_BITS, 'EXTADD'],
  roles: { bank: ADDRESS_BITS, fourByte: 'EXTADD' },
  volatile: true,
};
const VOLATILE_CONFIGURATION: RegisterDefinition = {
  name: 'VCR',
  bits: [null, null, null, 'XIP', null, null, null, null],
  roles: { continuousAllowed: '!XIP' },
  volatile: true,
};

function registerOfEffect({ effect, opcode }: CommandDefinition): RegisterDefinition[] {
  if (effect === 'set-read-parameters') return [READ_PARAMETERS];
  if (effect === 'write-volatile-config') return [VOLATILE_CONFIGURATION];
  // C5h holds address bits alone. A bank register also keeps the four-byte switch.
  return effect === 'write-extended-address' ? [opcode === 0xc5 ? EXTENDED_ADDRESS : BANK] : [];
}

/** The registers that a command carries, in order, out of those listed or else implied. */
export function registersOfCommand(
  command: CommandDefinition,
  listed: readonly RegisterDefinition[],
): RegisterDefinition[] {
  const { effect = 'none', opcode, register, registerCount = 1 } = command;
  const isStatus = effect === 'read-status' || effect === 'write-status';
  const byName = (implied: RegisterDefinition) => listed.find(({ name }) => name === implied.name) ?? implied;
  if (isStatus && register !== undefined) {
    const count = effect === 'read-status' ? 1 : registerCount;
    return statusRegisters({ bits: [] })
      .slice(register - 1, register - 1 + count)
      .map((implied) => (implied.name === 'SR1' && listed[0] ? listed[0] : byName(implied)));
  }
  const implied = registerOfEffect(command);
  if (!isStatus && effect !== 'write-register' && implied.length === 0) return [];
  const own = listed.filter((each) => (effect === 'read-status' ? each.read : each.write)?.includes(opcode));
  return own.length > 0 ? own : implied.map(byName);
}

/** The registers that a definition lists. `status` takes the place of inherited status registers. */
export function listedRegisters({ status, registers }: ChipDefinition): readonly RegisterDefinition[] {
  if (registers && !status) return registers;
  const others = (registers ?? []).filter(({ name }) => !/^SR\d?$/.test(name));
  return [...statusRegisters(status ?? { bits: [] }), ...others];
}

export const impliedGaps = (registers: readonly RegisterDefinition[]): GapDefinition[] =>
  registers.includes(READ_PARAMETERS) ? [{ bus: 'qpi', clocks: [2, 4, 6, 8] }] : [];
