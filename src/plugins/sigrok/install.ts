import { mkdir, readdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, posix, resolve, win32 } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OptionError } from '../../errors.js';
import { fileError, writeWhole } from '../../export/output-file.js';
import { printable } from '../../units.js';

/** Where the build puts the child and the Python, seen from the chunk that holds this code. */
const BUILT = new URL('../sigrok/', import.meta.url);
const COMMAND_FILE = 'command.json';

/** Where libsigrokdecode looks for a user's decoders: under GLib's data folder, which is the same on macOS as on Linux. */
export function userDecoderFolder(env: NodeJS.ProcessEnv, platform = process.platform): string {
  const { join } = platform === 'win32' ? win32 : posix;
  const home = (platform === 'win32' ? env.USERPROFILE : env.HOME) || homedir();
  const usual =
    platform === 'win32' ? env.LOCALAPPDATA || join(home, 'AppData', 'Local') : join(home, '.local', 'share');
  return join(env.XDG_DATA_HOME || usual, 'libsigrokdecode', 'decoders');
}

/** Installs the decoder, or brings it up to date, and gives its folder. */
export async function installDecoder(decoders: string): Promise<string> {
  if (decoders === '') throw new OptionError('--dir: the name of the folder is empty');
  const folder = resolve(decoders, 'flashtrace');
  const present = await mkdir(folder, { recursive: true })
    .then(() => readdir(folder))
    .catch((cause) => Promise.reject(fileError('write', folder, cause)));
  if (present.length > 0 && !present.includes(COMMAND_FILE))
    throw new OptionError(`won't install in ${printable(folder)}, which holds other files; name another --dir`);
  // Whole paths, since a desktop program doesn't have the shell's PATH.
  const command = [process.execPath, fileURLToPath(new URL('child.js', BUILT))];
  await writeWhole(join(folder, COMMAND_FILE), [`${JSON.stringify(command)}\n`], []);
  for (const name of await readdir(BUILT))
    if (name.endsWith('.py')) await writeWhole(join(folder, name), [await readFile(new URL(name, BUILT))], []);
  return folder;
}
