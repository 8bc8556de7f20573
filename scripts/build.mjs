// Bundles the commands and the library into dist/. Usage: build.mjs [FOLDER]; another gets no types or cache.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleCommand, cacheCommand } from './command-script.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = resolve(root, process.argv[2] ?? 'dist');
const commands = { flashtrace: 'src/cli/main.ts', 'flashtrace-gtkwave': 'src/plugins/gtkwave/main.ts' };

/** `import` of a CommonJS package first scans its source for exports, which costs a tenth of a short run. */
const required = {
  commander: 'export const { Argument, Command, CommanderError, InvalidArgumentError, Option } = loaded;',
  papaparse: 'export default loaded;',
};
const requireCommonJs = {
  name: 'require-commonjs',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(commander|papaparse)$/ }, ({ path }) => ({ path, namespace: 'required' }));
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `import { createRequire } from 'node:module'; const loaded = createRequire(import.meta.url)('${path}'); ${required[path]}`,
    }));
  },
};

if (!process.argv[2]) rmSync(outdir, { recursive: true, force: true });
const shared = {
  absWorkingDir: root,
  bundle: true,
  packages: 'external',
  // Bundling turns constants into variables, which V8 can't fold; this puts their values in place.
  minifySyntax: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};
await bundleCommand(shared, join(outdir, 'chunks'));
await build({
  ...shared,
  entryPoints: { ...commands, index: 'src/index.ts', 'sigrok/child': 'src/plugins/sigrok/child.ts' },
  outdir,
  chunkNames: 'chunks/[name]-[hash]',
  // Each dynamic import becomes its own file, so a program loads only the readers that it uses.
  splitting: true,
  plugins: [requireCommonJs],
  format: 'esm',
});
for (const name of Object.keys(commands)) chmodSync(join(outdir, `${name}.js`), 0o755);
cpSync(join(root, 'src/plugins/sigrok/decoder'), join(outdir, 'sigrok'), { recursive: true });

if (!process.argv[2]) {
  await cacheCommand(join(outdir, 'chunks'), join(root, 'captures'));
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { cwd: root, stdio: 'inherit' });
}
