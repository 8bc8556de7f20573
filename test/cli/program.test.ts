import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { createJob } from '../../src/cli/job.js';
import { Terminal } from '../../src/cli/terminal.js';
import { temporaryFolder } from '../support/folder.js';
import { vcd } from '../support/waveform/index.js';
import { flashtrace, session, sink } from './command.js';

test('--version', async () => {
  expect(await flashtrace(['--version'])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
});

test.each(['view', 'decode', 'check', 'info', 'image', 'chips'])(
  'the help of %s has examples, in 100 columns',
  async (command) => {
    const { status, stdout } = await flashtrace([command, '--help']);
    expect(status).toBe(0);
    expect(stdout).toContain(`Examples:\n  flashtrace ${command}`);
    expect(stdout).not.toMatch(/.{101}/);
    expect((await flashtrace(['--help'])).stdout).toContain(`\n  ${command} `);
  },
);

test.each([
  ['', /^Usage: flashtrace/],
  ['decode', /missing required argument 'capture'/],
  ['decod CAPTURE', /'decod' is not a command/],
  ['--chip W25Q128FV check CAPTURE', /put the command first: flashtrace check/],
  ['decode CAPTURE --format xml', /text, jsonl, csv, perfetto/],
  ['decode CAPTURE --filter op:xyz', /filter term 'op:xyz'/],
  ['decode CAPTURE --chip W25Q999', /W25Q999.*W25Q128FV/],
  ['decode CAPTURE --rpmc-key CAPTURE', /32 raw bytes or 64 hex digits/],
  ['decode CAPTURE --rpmc-key no.key', /can't read no\.key: no such file/],
  ['check CAPTURE --vcc high', /in volts/],
  ['check CAPTURE --chip W25Q128FV --vcc 5V', /3\.6/],
  ['check CAPTURE --fail-on never', /error, warning/],
  ['view CAPTURE', /needs a terminal.*decode/],
  ['info no\x1bsuch.vcd', /^flashtrace: can't open no\\x1bsuch\.vcd: there is no such file/],
  ['info -', /^flashtrace: standard input: /],
])('%j exits with 2 and says why', async (line, message) => {
  const capture = temporaryFolder()('capture.vcd', vcd(session()));
  const { status, stdout, stderr } = await flashtrace(
    line
      .split(' ')
      .filter(Boolean)
      .map((word) => (word === 'CAPTURE' ? capture : word)),
  );
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |bug/m);
});

test('does not wait for a capture to be typed', async () => {
  const stdin = Object.assign(Readable.from([]), { isTTY: true });
  expect(await flashtrace(['decode', '-'], { stdin })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('pipe one in'),
  });
});

test('an unexpected exception is called a bug, with no stack trace', async () => {
  const stdout = Object.assign(sink(), {
    write() {
      throw new TypeError('broken');
    },
  });
  const { status, stderr } = await flashtrace(['chips'], { stdout });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^flashtrace: .*broken\nThis is a bug in flashtrace.*\n$/);
});

test('a capture alone is decoded, unless it can be viewed and no log was asked for', async () => {
  const capture = temporaryFolder()('capture.vcd', vcd(session()));
  expect(await flashtrace([capture])).toEqual(await flashtrace(['decode', capture]));
  const screen = { stdin: Object.assign(Readable.from([]), { isTTY: true }), stdout: sink(true) };
  expect((await flashtrace([capture, '--format', 'csv'], screen)).stdout).toMatch(/^index,/);
});

test.each([
  ['raw', new Uint8Array(32).fill(7)],
  ['hex', `${'07'.repeat(32)}\r\n`],
])('--rpmc-key reads a %s key', async (_, content) => {
  const rpmcKey = temporaryFolder()('key', content);
  const job = await createJob('capture.vcd', { rpmcKey }, new Terminal({ stdout: sink(), stderr: sink() }));
  expect([...job.options.rpmcKey]).toEqual(Array(32).fill(7));
  expect(job.inputPaths).toContain(rpmcKey);
});
