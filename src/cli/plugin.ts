import { dirname, resolve } from 'node:path';
import { installDecoder, userDecoderFolder } from '../plugins/sigrok/install.js';
import { printable } from '../units.js';
import type { Terminal } from './terminal.js';

export async function plugin(dir: string | undefined, terminal: Terminal): Promise<void> {
  const usual = resolve(userDecoderFolder(terminal.streams.env));
  const folder = await installDecoder(dir ?? usual);
  const parent = dirname(folder);
  await terminal.printLines([
    `Installed the sigrok decoder in ${printable(folder)}`,
    ...(parent === usual ? [] : [`If sigrok doesn't look there, set SIGROKDECODE_DIR to ${printable(parent)}`]),
    '',
    'PulseView:  restart it, and add the protocol decoder "flashtrace"',
    'sigrok-cli: sigrok-cli -i boot.sr -P flashtrace:cs=D0:clk=D1:io0=D2:io1=D3 -A flashtrace=transactions:findings',
  ]);
}
