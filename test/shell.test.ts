import { execFileSync, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { optionText } from '../src/shell.js';
import { temporaryFolder } from './support/folder.js';
import { isWindows } from './support/platform.js';

const VALUES = [
  'cs=D0',
  'cs=D0,clk=D1',
  'cs=CS#,clk=Channel 1',
  'io0=tb.dq[0],io1=dq<1>,io2=a&b|c^d;(e)',
  "cs=flash's $CS,clk=`n ‘x’",
  'cs=%PATH%,clk=50%',
  'cs=the "a&b" pin,clk=\\"x',
  'cs=tb.\\cs$1\\',
];
const ECHO = 'console.log(JSON.stringify(process.argv.slice(2)))';
const expected = VALUES.map((value) => ['--map', value]);
const parsed = (output) =>
  String(output)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The spelling for cmd.exe, and that for PowerShell. */
function onWindows(value) {
  const text = optionText('--map', value, 'win32');
  return /^(.*) \(in PowerShell: (.*)\)$/.exec(text)?.slice(1) ?? [text, text];
}

// By Microsoft's "Parsing C command-line arguments" and about_Quoting_Rules.
test.each([
  ['cs=D0', '--map cs=D0'],
  ['cs=D0,clk=D1', '--map "cs=D0,clk=D1"'],
  ["cs=CS#,clk=it's a&b", `--map "cs=CS#,clk=it's a&b"`],
  ["cs=a$b's", `--map "cs=a$b's" (in PowerShell: --map 'cs=a$b''s')`],
  ['cs=%OS%', `--map "cs="^%"OS"^%"" (in PowerShell: --map 'cs=%OS%')`],
  ['cs=a"b\\', `--map "cs=a""b\\\\" (in PowerShell: --map 'cs=a"b\\')`],
])('on Windows, %s is printed as %s', (value, text) => {
  expect(optionText('--map', value, 'win32')).toBe(text);
});

test.skipIf(isWindows)('sh passes each value on unchanged', () => {
  const echo = temporaryFolder()('echo.js', ECHO);
  const script = VALUES.map((value) => `"$0" "$1" ${optionText('--map', value, 'linux')}`).join('\n');
  expect(parsed(execFileSync('sh', ['-c', script, process.execPath, echo]))).toEqual(expected);
});

test.runIf(isWindows)('cmd.exe passes each value on unchanged', () => {
  const echo = temporaryFolder()('echo.js', ECHO);
  const outputs = VALUES.map(
    (value) => spawnSync(`"${process.execPath}" "${echo}" ${onWindows(value)[0]}`, { shell: true }).stdout,
  );
  expect(parsed(outputs.join(''))).toEqual(expected);
});

test.runIf(spawnSync('pwsh', ['-Version']).status === 0)(
  "PowerShell passes each value on, through a script like npm's",
  () => {
    const path = temporaryFolder();
    const shim = path('shim.ps1', `& '${process.execPath}' '${path('echo.js', ECHO)}' $args`);
    const script = path('all.ps1', VALUES.map((value) => `& '${shim}' ${onWindows(value)[1]}`).join('\n'));
    expect(parsed(execFileSync('pwsh', ['-NoProfile', '-File', script]))).toEqual(expected);
  },
);
