/** Prints the viewer's screen on the violation in captures/short-deselect.vcd. With --write, puts it in README.md. */
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadedViewer } from '../test/tui/support/view-context.js';

const CAPTURE = 'short-deselect.vcd';
const MARKED = /(?<=<!-- screen -->)[\s\S]*?(?=<!-- \/screen -->)/;
const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const README = inProject('README.md');

export async function violationScreen() {
  const { press } = await loadedViewer(inProject(`captures/${CAPTURE}`), { columns: 100, rows: 31, title: CAPTURE });
  return press('3', 'n');
}

export function withScreen(readme: string, screen: string) {
  if (!MARKED.test(readme)) throw new Error('README.md has no <!-- screen --> and <!-- /screen --> to write between.');
  return readme.replace(MARKED, () => `\n\`\`\`text\n${screen}\n\`\`\`\n`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const screen = await violationScreen();
  if (process.argv.includes('--write')) writeFileSync(README, withScreen(readFileSync(README, 'utf8'), screen));
  else console.log(screen);
}
