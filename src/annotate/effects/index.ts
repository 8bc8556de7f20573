import type { Effect } from '../../chip/definition.js';
import type { Shadow } from '../shadow.js';
import type { Step } from '../step.js';
import * as control from './control.js';
import * as enables from './enables.js';
import * as ids from './ids.js';
import { readLock, setLock } from './locks.js';
import { readArray } from './read.js';
import { rpmcCommand, rpmcRead } from './rpmc.js';
import { eraseSecurity, programSecurity, readSecurity } from './security.js';
import { readStatus } from './status-read.js';
import { writeStatus } from './status-write.js';
import { resume, suspend } from './suspend.js';
import { eraseArray, programArray } from './write.js';

/** What the chip does with a command that it accepts. */
export const APPLY: Readonly<Record<Effect, (shadow: Shadow, step: Step) => void>> = {
  read: readArray,
  program: programArray,
  erase: eraseArray,
  'read-security': readSecurity,
  'program-security': programSecurity,
  'erase-security': eraseSecurity,
  'write-enable': enables.writeEnable,
  'write-enable-volatile': enables.enableVolatile,
  'write-disable': enables.writeDisable,
  'read-status': readStatus,
  'write-status': writeStatus,
  lock: setLock,
  unlock: setLock,
  'read-lock': readLock,
  suspend,
  resume,
  'power-down': control.powerDown,
  'release-power-down': control.wake,
  'set-burst-wrap': control.setBurstWrap,
  'set-read-parameters': control.setReadParameters,
  'enter-qpi': control.enterQpi,
  'exit-qpi': control.exitQpi,
  'enter-4-byte': control.setAddressMode,
  'exit-4-byte': control.setAddressMode,
  'write-extended-address': control.setBank,
  'write-volatile-config': control.setVolatileConfig,
  'enable-reset': control.enableReset,
  reset: control.reset,
  'read-jedec-id': ids.readJedecId,
  'read-device-id': ids.readDeviceId,
  'read-unique-id': ids.readUniqueId,
  'read-sfdp': ids.readSfdp,
  'rpmc-command': rpmcCommand,
  'rpmc-read': rpmcRead,
  none: control.other,
};
