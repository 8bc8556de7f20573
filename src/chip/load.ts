import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DecoderError } from '../errors.js';
import { printable } from '../units.js';
import type { ChipDefinition } from './definition.js';
import { importFile, importPackage } from './import-decoder.js';
import { validateChip } from './schema.js';

const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*(\/[\w./-]+)?$/;

/** What to try, by the code of Node's error. */
const HINTS: Record<string, string> = {
  ERR_UNKNOWN_FILE_EXTENSION: 'A decoder is a JavaScript module: name it .mjs',
  ERR_MODULE_NOT_FOUND: 'Check the name, or install it',
  MODULE_NOT_FOUND: 'Check the name, or install it',
};

/** Loads and checks decoders in order. Each is a definition, a file, or a package of the working directory. */
export async function loadDecoders(specs: readonly (ChipDefinition | string)[]): Promise<ChipDefinition[]> {
  const definitions: ChipDefinition[] = [];
  for (const [i, spec] of specs.entries()) {
    if (typeof spec === 'string') definitions.push(...definitionsOf(await importSpec(spec), spec));
    else definitions.push(validateChip(spec, `decoders[${i}]`));
  }
  return definitions;
}

const refusal = (place: string, reason: string, cause?: unknown): DecoderError =>
  new DecoderError(printable(`${place}: ${reason}`), { cause });

function definitionsOf(exports: Record<string, unknown>, spec: string): ChipDefinition[] {
  // A compiler's CommonJS output keeps its default export one level down.
  const outer = exports.default;
  const value =
    typeof outer === 'object' && outer && '__esModule' in outer && 'default' in outer ? outer.default : outer;
  if (value === undefined) throw refusal(spec, 'has no default export. Write: export default defineChip({ ... })');
  if (!Array.isArray(value)) return [validateChip(value, spec)];
  if (value.length === 0) throw refusal(spec, 'exports an empty list. Put at least one defineChip({ ... }) in it');
  return value.map((each, i) => validateChip(each, `${spec}[${i}]`));
}

async function importSpec(spec: string): Promise<Record<string, unknown>> {
  const path = resolve(spec);
  const isFile = existsSync(path) && !statSync(path).isDirectory();
  if (!isFile && (isAbsolute(spec) || !PACKAGE_NAME.test(spec))) {
    throw refusal(spec, `${existsSync(path) ? 'is a folder' : 'no such file'}. Give the path of a decoder's .mjs file`);
  }
  try {
    return await (isFile ? importFile(path) : importPackage(spec));
  } catch (error) {
    throw importFailure(error, spec, isFile ? path : null);
  }
}

function importFailure(error: unknown, spec: string, path: string | null): DecoderError {
  if (!(error instanceof Error)) return refusal(spec, `threw ${String(error)}`, error);
  const code = 'code' in error ? String(error.code) : '';
  const [reason] = error.message.split('\n');
  const missing = /^Cannot find (?:package|module) '(.*?)'/.exec(reason)?.[1];
  if (path === null && missing !== undefined && `${spec}/`.startsWith(`${missing}/`)) {
    return refusal(spec, `no such file, and no such package in ${process.cwd()}. Check the path, or install it`, error);
  }
  const place = placeInStack(error) ?? (path && error instanceof SyntaxError ? placeOfSyntaxError(path) : null);
  const hint = HINTS[code] ?? (/outside a module|token 'export'/.test(reason) ? 'Name the file .mjs' : '');
  return refusal(spec, `${error.name}${place ? ` at ${place}` : ''}: ${reason}${hint && `. ${hint}`}`, error);
}

/** The innermost line of the stack that is not Node's or ours, as `file:line`. */
function placeInStack(error: Error): string | null {
  const ours = new URL('.', import.meta.url).href;
  // Each `require` in a decoder passes through this function of ours.
  const stack = (error.stack ?? '').replace(/^.*\brequireOrStandIn\b.*$/gm, '');
  for (const [, location, line] of stack.matchAll(
    /(?:^|\(|at (?:async )?)((?:file:\/|\/|[A-Za-z]:\\|\\\\).*?):(\d+)(?::\d+\)?)?$/gm,
  )) {
    if (location.startsWith(ours) || location.startsWith(fileURLToPath(ours))) return null;
    return `${relative('.', location.startsWith('file:') ? fileURLToPath(location) : location)}:${line}`;
  }
  return null;
}

/** Node tells where an ES module's syntax is wrong only on its own standard error. */
function placeOfSyntaxError(path: string): string | null {
  const { stderr } = spawnSync(process.execPath, ['--check', path], { encoding: 'utf8', timeout: 10_000 });
  const line = /^.*:(\d+)$/m.exec(stderr ?? '')?.[1];
  return line ? `${relative('.', path)}:${line}` : null;
}
