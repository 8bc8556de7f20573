import type { Command } from './command.js';
import type { RegisterDefinition } from './register-definition.js';

/** Gives a command such as Read Any Register the plain register command that it is at each address. */
export function withAddresses(command: Command, registers: readonly RegisterDefinition[]): Command {
  const { effect, addressBytes } = command;
  if (addressBytes === 0 || (effect !== 'read-status' && effect !== 'write-register')) return command;
  const byAddress = new Map<number, Command>();
  for (const { name, addresses } of registers) {
    if (!addresses) continue;
    const plain = { ...command, registers: [name] };
    byAddress.set(addresses.volatile, plain);
    // What is stored need not be what is in force, so a read of it says nothing of the modes.
    if (addresses.nonVolatile !== undefined && effect === 'write-register')
      byAddress.set(addresses.nonVolatile, { ...plain, effect: 'write-status', busy: 'tW' });
  }
  return { ...command, byAddress };
}
