import type { Effect } from '../../chip/definition.js';
import type { Shadow } from '../shadow.js';
import type { Step } from '../step.js';
import { eraseArray, eraseSecurity, programArray, programSecurity, readArray, readSecurity } from './array.js';
import * as control from './control.js';
import * as ids from './ids.js';
import * as registers from './registers.js';
import { rpmcCommand, rpmcRead } from './rpmc.js';
import { resume, suspend } from './suspend.js';

/** What the chip does with a command that it accepts. */
export const APPLY: Readonly<Record<Effect, (shadow: Shadow, step: Step) => void>> = {
  read: readArray,
  program: programArray,
  erase: eraseArray,
  'read-security': readSecurity,
  'program-security': programSecurity,
  'erase-security': eraseSecurity,
  'write-enable': registers.writeEnable,
  'write-enable-volatile': registers.enableVolatile,
  'write-disable': registers.writeDisable,
  'read-status': registers.readStatus,
  'write-status': registers.writeStatus,
  lock: registers.setLock,
  unlock: registers.setLock,
  'read-lock': registers.readLock,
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
