import * as nodeModule from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importModule } from './import-module.js';

/** Marks a specifier that carries a package's name and the folder to look it up from. */
const FROM = 'flashtrace-from:';

const moduleUrl = (source: string): string => `data:text/javascript,${encodeURIComponent(source)}`;

/** Stands in for the library where a decoder's own folder doesn't have it, as with a global install. */
const STAND_IN = moduleUrl('export const defineChip = (definition) => definition;');

/**
 * Node has no other way to resolve an ES module from another folder. The hook is text because it may run on the
 * loader's own thread; `next` gives a promise there, and a plain result on this thread.
 */
const HOOKS = moduleUrl(`
export function resolve(specifier, context, next) {
  if (specifier.startsWith(${JSON.stringify(FROM)})) {
    const [name, parentURL] = JSON.parse(decodeURIComponent(specifier.slice(${FROM.length})));
    return next(name, { ...context, parentURL });
  }
  if (specifier !== 'flashtrace' || [...context.conditions].includes('require')) return next(specifier, context);
  const standIn = () => ({ url: ${JSON.stringify(STAND_IN)}, shortCircuit: true });
  try {
    const found = next(specifier, context);
    return found instanceof Promise ? found.catch(standIn) : found;
  } catch {
    return standIn();
  }
}`);

/** `register` came in Node 20.6, and later gave way to `registerHooks`. */
const { register, registerHooks }: Partial<typeof nodeModule> & { registerHooks?: (hooks: unknown) => void } =
  nodeModule;

let hooked: Promise<void> | undefined;

/** The library isn't there, or this Node can't `require` an ES module, or not while it loads. */
const NOT_REQUIRABLE = ['MODULE_NOT_FOUND', 'ERR_REQUIRE_ESM', 'ERR_REQUIRE_CYCLE_MODULE'];

/** The stand-in for CommonJS, which can't load a `data:` URL, and passes the hooks only from Node 22.15 on. */
function hookRequire(): void {
  const { prototype } = nodeModule.Module;
  const { require } = prototype;
  prototype.require = function requireOrStandIn(this: unknown, id: string) {
    try {
      return require.call(this, id);
    } catch (error) {
      if (id !== 'flashtrace' || !NOT_REQUIRABLE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      return { defineChip: (definition: unknown) => definition };
    }
  } as typeof require;
}

async function hook(): Promise<void> {
  hookRequire();
  if (registerHooks) registerHooks(await importModule(HOOKS));
  else register?.(HOOKS);
}

async function importHooked(specifier: string): Promise<Record<string, unknown>> {
  hooked ??= hook();
  await hooked;
  return importModule(specifier);
}

export const importFile = (path: string): Promise<Record<string, unknown>> => importHooked(pathToFileURL(path).href);

/** Imports a package as a module in the working directory would. */
export async function importPackage(name: string): Promise<Record<string, unknown>> {
  const parentUrl = pathToFileURL(join(process.cwd(), '/')).href;
  if (!register && !registerHooks) return importFile(nodeModule.createRequire(parentUrl).resolve(name));
  return importHooked(FROM + encodeURIComponent(JSON.stringify([name, parentUrl])));
}
