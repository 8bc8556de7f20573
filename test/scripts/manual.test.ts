import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { catalog } from '../../decoders/index.js';
import { flashtrace } from '../cli/command.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const read = (page) => readFileSync(join(root, page), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.+)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('each link in %s leads somewhere', (page) => {
  const broken = Array.from(read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)).filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README's cause is what its command prints", async () => {
  const [, capture, shown] = /\$ flashtrace check (\S+)\n…\n([^…]+)…/.exec(read('README.md'));
  expect((await flashtrace(['check', join(root, capture)])).stdout).toContain(shown);
});

test.each(['README.md', 'docs/chips.md'])('%s has the number of parts', (page) => {
  expect(read(page)).toContain(`${catalog.parts.length} parts`);
});
