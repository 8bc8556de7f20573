/** The registers of the N25Q and the MT25Q. Their datasheets describe the bits and don't name them. */
import type { RegisterDefinition } from '../../src/chip/register-definition.js';

export const status: RegisterDefinition = {
  name: 'SR',
  bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'TB', 'BP3', 'SRWD'],
  read: [0x05],
  write: [0x01],
  roles: {
    busy: 'WIP',
    writeEnable: 'WEL',
    blockProtect: ['BP0', 'BP1', 'BP2', 'BP3'],
    protectBottom: 'TB',
    registersProtected: 'SRWD',
  },
};

export const m25pStatus: RegisterDefinition = {
  ...status,
  bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', null, null, 'SRWD'],
  roles: { busy: 'WIP', writeEnable: 'WEL', blockProtect: ['BP0', 'BP1', 'BP2'], registersProtected: 'SRWD' },
};

interface Features {
  /** It has four-byte mode and the extended address register, with this many bits. */
  readonly bankBits?: number;
  /** Its size may need fewer of those bits, so they don't give its highest segment. */
  readonly anySize?: boolean;
  /** It has the DTR protocol. On the N25Q that bit is reserved, and reads as 0. */
  readonly doubleRate?: boolean;
}

const numbered = (prefix: string, count: number, from = 0) =>
  Array.from({ length: count }, (_, bit) => `${prefix}${from + bit}`);

const flagStatus = ({ bankBits }: Features): RegisterDefinition => ({
  name: 'FSR',
  bits: [bankBits ? 'ADDR4' : null, 'PROT_ERR', 'P_SUS', null, 'P_ERR', 'E_ERR', 'E_SUS', 'READY'],
  read: [0x70],
  roles: {
    busy: '!READY',
    eraseSuspended: 'E_SUS',
    programSuspended: 'P_SUS',
    eraseFailed: 'E_ERR',
    programFailed: 'P_ERR',
    protectionFailed: 'PROT_ERR',
    ...(bankBits && { fourByte: 'ADDR4' }),
  },
  volatile: true,
});

const volatileConfiguration: RegisterDefinition = {
  name: 'VCR',
  bits: ['WRAP0', 'WRAP1', null, 'XIP#', ...numbered('DC', 4)],
  read: [0x85],
  write: [0x81],
  roles: { wrapLength: ['WRAP0', 'WRAP1'], continuousAllowed: '!XIP#', dummyClocks: numbered('DC', 4) },
  volatile: true,
};

const enhancedConfiguration = ({ doubleRate }: Features): RegisterDefinition => ({
  name: 'EVCR',
  bits: [...numbered('ODS', 3), null, 'HOLD', doubleRate ? 'DTR#' : null, 'DUAL#', 'QUAD#'],
  read: [0x65],
  write: [0x61],
  roles: { qpi: '!QUAD#', dpi: '!DUAL#', ...(doubleRate && { doubleRate: '!DTR#' }) },
  volatile: true,
});

/** Sent low byte first. It changes nothing until the next reset or power-up. */
const nonvolatileConfiguration = ({ bankBits, anySize, doubleRate }: Features): RegisterDefinition[] => [
  {
    name: 'NVCR_L',
    bits: [
      ...(bankBits ? ['NV_ADDR4#', 'NV_UPPER#'] : [null, null]),
      ...['NV_DUAL#', 'NV_QUAD#', 'NV_HOLD', doubleRate ? 'NV_DTR#' : null, 'NV_ODS0', 'NV_ODS1'],
    ],
    read: [0xb5],
    write: [0xb1],
    resetRoles: {
      qpi: '!NV_QUAD#',
      dpi: '!NV_DUAL#',
      ...(bankBits && { fourByte: '!NV_ADDR4#' }),
      ...(bankBits && !anySize && { bank: new Array(bankBits).fill('!NV_UPPER#') }),
      ...(doubleRate && { doubleRate: '!NV_DTR#' }),
    },
  },
  {
    name: 'NVCR_H',
    bits: ['NV_ODS2', ...numbered('NV_XIP', 3), ...numbered('NV_DC', 4)],
    read: [0xb5],
    write: [0xb1],
    resetRoles: { dummyClocks: numbered('NV_DC', 4) },
  },
];

const extendedAddress = (bankBits: number): RegisterDefinition => ({
  name: 'EAR',
  bits: [...numbered('A', bankBits, 24), ...new Array(8 - bankBits).fill(null)],
  read: [0xc8],
  write: [0xc5],
  roles: { bank: numbered('A', bankBits, 24) },
  volatile: true,
});

/** Every register but the status register. */
export const configuration = (features: Features): RegisterDefinition[] => [
  flagStatus(features),
  volatileConfiguration,
  enhancedConfiguration(features),
  ...nonvolatileConfiguration(features),
  ...(features.bankBits ? [extendedAddress(features.bankBits)] : []),
];
