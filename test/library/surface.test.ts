import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { builtCommand } from '../support/built.js';

const VALUES = ['CaptureError', 'DecoderError', 'FlashtraceError', 'OptionError', 'check', 'decode', 'defineChip'];
// biome-ignore format: a list
const TYPES = [
  'CaptureInput', 'Cause', 'CheckReport', 'ChipDefinition', 'ChipReport', 'CommandDefinition', 'Details', 'Finding',
  'Options', 'PlacedFinding', 'Severity', 'TimingRow', 'Transaction',
];

it('exports these names and no others, and documents each', async () => {
  expect(Object.keys(await import('../../src/index.js')).sort()).toEqual(VALUES);
  const lists = readFileSync('src/index.ts', 'utf8').replace(/from '.*?'|\b(?:export|type)\b/g, '');
  expect(lists.match(/\w+|\*/g).sort()).toEqual([...VALUES, ...TYPES].sort());
  const page = readFileSync('docs/library.md', 'utf8');
  expect([...VALUES, ...TYPES].filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});

it('has no way to the viewer or the command line, not even a lazy one', async () => {
  const { metafile } = await build({
    entryPoints: ['src/index.ts'],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
  const packages = new Set(imports.filter((path) => !path.startsWith('node:')));
  expect([...packages].sort()).toEqual(['fflate', 'papaparse', 'zod']);
});

it('prints nothing, sets no exit status, and lets the process end', async () => {
  const library = new URL('index.js', pathToFileURL(await builtCommand()));
  const script = `
    import { createReadStream } from 'node:fs';
    import { check, decode } from '${library}';
    const report = await check('captures/driver-mistakes.vcd', { decoders: ['docs/examples/acme25q32.mjs'] });
    for await (const _ of decode(createReadStream('captures/quad-boot.sr'))) break;
    const error = await check('package.json').catch((error) => error);
    process.stdout.write(report.chip.candidates[0] + ' ' + error.name);`;
  const output = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
  expect(output).toEqual({ stdout: 'W25Q128FV CaptureError', stderr: '' });
});
