import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { flashtrace } from '../cli/command.js';
import { temporaryFolder } from '../support/folder.js';
import { brokenPromises } from './broken-promises.js';
import { released, releasedText } from './released.js';

const frozen = (name) => JSON.parse(releasedText(name));
const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const table = (text) => Papa.parse(text, { header: true, skipEmptyLines: true });

/** A row with the rules of its findings in place of their text. */
const csvRow = (row) => ({ ...row, findings: row.findings.match(/\b(?:error|warning|info) \w+\/[\w-]+(?=:)/g) ?? [] });

function expectSameMeaning(name, today, before) {
  if (name.endsWith('.hex')) expect(today).toBe(before);
  else if (name.endsWith('.csv')) {
    const [now, then] = [today, before].map(table);
    expect(now.meta.fields.slice(0, then.meta.fields.length)).toEqual(then.meta.fields);
    expect(brokenPromises(now.data.map(csvRow), then.data.map(csvRow))).toEqual([]);
  } else {
    const parse = name.endsWith('.jsonl') ? jsonLines : JSON.parse;
    expect(brokenPromises(parse(today), parse(before))).toEqual([]);
  }
}

const run = (line, out = '') =>
  flashtrace(
    line
      .split(' ')
      .map((word) => (word === 'OUT' ? out : /^(captures|decoders|output)\//.test(word) ? released(word) : word)),
  );

describe('a released command line', () => {
  for (const { line, status, output } of frozen('commands.json')) {
    it(line, async () => {
      const out = temporaryFolder()('out');
      const result = await run(line, out);
      expect(result.status, result.stderr).toBe(status);
      if (status === 2) expect(result.stderr).not.toBe('');
      else if (!output) expect(result.stdout).not.toBe('');
      else
        expectSameMeaning(
          output,
          line.includes('OUT') ? readFileSync(out, 'utf8') : result.stdout,
          releasedText(`output/${output}`),
        );
    });
  }

  it('reads standard input', async () => {
    const stdin = Readable.from([readFileSync(released('captures/details.vcd.gz'))]);
    const { stdout } = await flashtrace(['decode', '-', '--chip', 'W25Q128FV', '--format', 'jsonl'], { stdin });
    expectSameMeaning('.jsonl', stdout, releasedText('output/details.jsonl'));
  });

  it('writes a binary image by address, with FFh for what is unknown', async () => {
    const out = temporaryFolder()('out');
    await run('image captures/details.vcd.gz --chip W25Q128FV --format bin -o OUT', out);
    const expected = Buffer.alloc(2 ** 24, 0xff);
    for (const [address, bytes] of [
      [0x1000, 'deadbeef'],
      [0x2000, 'cafe'],
      [0x3000, 'a55a'],
    ])
      expected.write(bytes, address, 'hex');
    expect(readFileSync(out).equals(expected)).toBe(true);
  });

  it('fails one JUnit case for a violated limit', async () => {
    const { stdout } = await run('check captures/short-deselect.vcd.gz --chip W25Q128FV --format junit');
    expect(stdout).toMatch(/<testsuites name="flashtrace" [^>]*failures="1"/);
    expect(stdout).toMatch(/<testcase [^>]*name="tSHSL2 [^>]*>\s*<failure/);
  });
});

it.each(Object.entries(frozen('flags.json')))('%s keeps its flags', async (command, flags) => {
  const { stdout } = await flashtrace(['help', command]);
  expect(stdout.match(/(?<= )--?[a-z][\w-]*/g)).toEqual(expect.arrayContaining(flags));
});

it.each(frozen('filters.json'))('the filter $filter keeps its meaning', async ({ capture, filter, indexes }) => {
  const { status, stdout } = await flashtrace([
    'decode',
    released(capture),
    '--chip=W25Q128FV',
    '--format=jsonl',
    `--filter=${filter}`,
  ]);
  expect([status, jsonLines(stdout).map(({ index }) => index)]).toEqual([0, indexes]);
});

it('--ignore takes every released rule and group', async () => {
  const rules = releasedText('rules.txt').trim().split('\n');
  const names = [...rules, ...new Set(rules.map((rule) => rule.split('/')[0]))];
  const line = `check captures/driver-mistakes.vcd.gz --format json ${names.map((name) => `--ignore ${name}`).join(' ')}`;
  const { stdout, stderr } = await run(line);
  expect(stdout, stderr).not.toBe('');
  expect(Object.keys(JSON.parse(stdout).counts).filter((rule) => rules.includes(rule))).toEqual([]);
});

describe('chips', () => {
  it.each(['W25Q64FV', 'W25Q128FV', 'W25R64JV', 'W25Q64ESDR-TD', 'W25Q80DV', 'W25Q80DL', 'generic'])(
    'has %s',
    async (name) => {
      expect((await run('chips')).stdout.split(/\s+/)).toContain(name);
      expect((await run(`chips ${name.toLowerCase()}`)).status).toBe(0);
    },
  );

  it('shows every released limit of a decoder with its figure, bound and unit', async () => {
    const { stdout } = await run('chips LIMITS --decoder decoders/every-limit.cjs');
    const limits = [...releasedText('decoders/every-limit.cjs').matchAll(/(\w+): (1\d\d)\b/g)];
    expect(limits).toHaveLength(54);
    for (const [, symbol, figure] of limits) {
      const isRate = /^(FR|Fc|fR)$/.test(symbol);
      const isMost = isRate || /^t(CLQV.?|SHQZ|HHQ.|HLQZ|W|PP|SE|BE.?|CE|KEY|HMAC|INC.|REQ)$/.test(symbol);
      expect(stdout).toMatch(
        new RegExp(`^ +${symbol} .*${isMost ? '≤' : '≥'} ${figure} ${isRate ? 'MHz' : 'ns'}`, 'm'),
      );
    }
  });

  it('shows what a decoder describes and leaves unjudged', async () => {
    const { stdout } = await run('chips SOLO --decoder decoders/standalone.mjs');
    expect(stdout).toContain('Every field and effect');
    expect(stdout).toMatch(/tVSL.*needs the supply/);
  });
});
