import { execFileSync, spawnSync } from 'node:child_process';
import { builtCommand } from '../../support/built.js';
import { temporaryFolder } from '../../support/folder.js';
import { type Drawing, sigrokSession } from '../../support/waveform/index.js';

export const hasSigrok = spawnSync('sigrok-cli', ['--version']).status === 0;

export const SINGLE = 'cs=CS:clk=CLK:io0=IO0:io1=IO1';
export const QUAD = `${SINGLE}:io2=IO2:io3=IO3`;
export const SAMPLE_NS = 5;

/** The decoder, installed for the running test in a folder whose name needs quoting. */
export async function installed() {
  const path = temporaryFolder();
  const decoders = path("user's décodeurs");
  execFileSync(process.execPath, [await builtCommand(), 'plugin', 'sigrok', '--dir', decoders]);
  const env: NodeJS.ProcessEnv = { ...process.env, SIGROKDECODE_DIR: decoders, LC_ALL: 'C.UTF-8' };

  function argsFor(traffic: Drawing, options: string) {
    const waveform = traffic.draw().sample(1e9 / SAMPLE_NS);
    return ['-i', path('capture.sr', sigrokSession(waveform)), '-P', `flashtrace:${options}`];
  }

  function sigrok(args: string[]) {
    const { status, signal, stdout, stderr } = spawnSync('sigrok-cli', args, { env, maxBuffer: 1 << 26 });
    if (status !== 0) throw new Error(`sigrok-cli ended with ${status ?? signal}: ${stderr}`);
    return { stdout, stderr: String(stderr) };
  }

  /** The longest label of each annotation in these rows or classes, with its span in samples. */
  function boxes(traffic: Drawing, rows: string, options = QUAD) {
    const { stdout } = sigrok([
      ...argsFor(traffic, options),
      '-A',
      `flashtrace=${rows}`,
      '--protocol-decoder-samplenum',
    ]);
    return [...String(stdout).matchAll(/^(\d+)-(\d+) flashtrace-1: (.*)/gm)].map(([, start, end, text]) => ({
      start: Number(start),
      end: Number(end),
      text,
    }));
  }

  const texts = (...args: Parameters<typeof boxes>) => boxes(...args).map(({ text }) => text);
  return { path, decoders, env, argsFor, sigrok, boxes, texts };
}
