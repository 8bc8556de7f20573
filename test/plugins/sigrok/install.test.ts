import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { expect, test } from 'vitest';
import { userDecoderFolder } from '../../../src/plugins/sigrok/install.js';
import { builtCommand } from '../../support/built.js';
import { temporaryFolder } from '../../support/folder.js';
import { isWindows } from '../../support/platform.js';
import { hasSigrok } from './sigrok-cli.js';

const install = async (args, env = process.env) =>
  spawnSync(process.execPath, [await builtCommand(), 'plugin', 'sigrok', ...args], { env, encoding: 'utf8' });

// libsigrokdecode's srd_init() looks in g_get_user_data_dir()/libsigrokdecode/decoders.
test.each([
  ['linux', { HOME: '/home/a' }, '/home/a/.local/share/libsigrokdecode/decoders'],
  ['linux', { HOME: '/home/a', XDG_DATA_HOME: '/data' }, '/data/libsigrokdecode/decoders'],
  ['darwin', { HOME: '/Users/a' }, '/Users/a/.local/share/libsigrokdecode/decoders'],
  ['win32', { LOCALAPPDATA: 'D:\\Local' }, 'D:\\Local\\libsigrokdecode\\decoders'],
  ['win32', { USERPROFILE: 'C:\\Users\\a' }, 'C:\\Users\\a\\AppData\\Local\\libsigrokdecode\\decoders'],
] as const)("the user's folder on %s with %j", (platform, env, folder) => {
  expect(userDecoderFolder(env, platform)).toBe(folder);
});

test.skipIf(!hasSigrok || isWindows)('sigrok-cli finds it with no --dir', async () => {
  const env = { PATH: process.env.PATH, HOME: temporaryFolder()() };
  expect((await install([], env)).stdout).not.toContain('SIGROKDECODE_DIR');
  const { stdout } = spawnSync('sigrok-cli', ['-P', 'flashtrace', '--show'], { env, encoding: 'utf8' });
  for (const name of 'cs clk io0 io1 io2 io3 chip vcc start dummy transactions fields findings'.split(' '))
    expect(stdout).toMatch(new RegExp(`^- ${name}\\b`, 'm'));
});

test('installing again brings the files up to date, with whole paths', async () => {
  const path = temporaryFolder();
  await install(['--dir', path()]);
  path('flashtrace/pd.py', 'old');
  path('flashtrace/command.json', '["old"]');
  expect(await install(['--dir', path()])).toMatchObject({ status: 0, stdout: expect.stringContaining(path()) });
  expect(readFileSync(path('flashtrace/pd.py'), 'utf8')).toContain('class Decoder');
  const command = JSON.parse(readFileSync(path('flashtrace/command.json'), 'utf8'));
  expect(command.map((part) => isAbsolute(part) && existsSync(part))).toEqual([true, true]);
});

test("another folder named flashtrace, such as a clone, isn't touched", async () => {
  const path = temporaryFolder();
  mkdirSync(path('flashtrace'));
  path('flashtrace/README.md', 'mine');
  expect(await install(['--dir', path()])).toMatchObject({ status: 2, stderr: expect.stringContaining('other files') });
  expect(readdirSync(path('flashtrace'))).toEqual(['README.md']);
});

test('a file in the way is named', async () => {
  const { status, stderr } = await install(['--dir', temporaryFolder()('file', '')]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/can't write .*file.flashtrace: /);
});
