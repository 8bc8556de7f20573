import { describe, expect, test } from 'vitest';
import { shownIndex } from '../../../src/tui/state/view-context.js';
import { readsFile, storyFile } from '../support/captures.js';
import { loadedViewer } from '../support/view-context.js';

const story = storyFile();

async function open(file = story) {
  const user = await loadedViewer(file, { columns: 80, rows: 24 });
  /** The chosen transaction after each key. */
  const visits = (...keys: string[]) =>
    keys.map((key) => {
      user.press(key);
      return shownIndex(user.viewer.current());
    });
  return { ...user, visits };
}

describe('moving', () => {
  test('steps over a folded run, and through an unfolded one', async () => {
    const { visits } = await open();
    expect(visits('k', 'down', 'j', 'j', 'j', 'j', 'up')).toEqual([0, 1, 2, 3, 4, 9, 4]);
    expect(visits(' ', 'j', 'j', ' ', 'j')).toEqual([4, 5, 6, 6, 9]);
    expect(visits('z', 'k', 'z', 'k', 'G', 'j', 'g')).toEqual([9, 8, 8, 3, 18, 18, 0]);
  });

  test('pages keep the cursor in sight, and the pane full', async () => {
    const { visits, selected, lines } = await open(readsFile(60));
    expect(visits('pagedown', 'pagedown', 'pageup', 'ctrl-d', 'end')).toEqual([10, 20, 10, 15, 60]);
    expect(selected()).toContain('0000ECh');
    expect(lines().filter((line) => /03h Read Data +1-1-1/.test(line))).toHaveLength(11);
  });

  test('left and right skip along the strip', async () => {
    const { visits } = await open();
    expect(visits('l', 'l', 'h')).toEqual([4, 9, 8]);
  });

  test('n and N visit the findings, and say when they go round', async () => {
    const { visits, text } = await open();
    expect(visits('n', 'n', 'N', 'N')).toEqual([12, 18, 12, 18]);
    expect(text()).toContain('Went round to the last finding');
    expect((await open(readsFile(3))).press('n')).toContain('No transaction has a finding');
  });

  test(': goes to a number, and refuses one that is not there', async () => {
    const { press, visits } = await open();
    expect(press([':19'], 'enter')).toContain('from 0 to 18');
    expect(visits('backspace', '7', 'enter').at(-1)).toBe(17);
  });
});

describe('filtering', () => {
  test('applies as it is typed, and Esc brings back what was', async () => {
    const { press } = await open();
    expect(press(['/op:eb'])).toContain('2 of 19');
    expect(press('enter', '/', 'ctrl-u', ['erase'])).toContain('1 of 19');
    expect(press('escape')).toMatch(/Filter op:eb +2 of 19/);
  });

  test('clearing it stays on the transaction that was found', async () => {
    const { press, visits } = await open();
    press(['/data:beef'], 'enter');
    expect(visits('escape', 'k')).toEqual([17, 16]);
  });

  test('a wrong term is explained and can be mended', async () => {
    const { press } = await open();
    expect(press(['/op:xyz'], 'enter')).toContain('opcodes in hex');
    expect(press('ctrl-w', ['op:99'], 'enter')).toContain('No transaction matches');
  });

  test('a run counts only the polls that it lets through', async () => {
    expect((await open()).press(['/time:9ms-21ms'], 'enter')).toMatch(/×3 /);
  });

  test('n stays within it, and a worst case outside it clears it', async () => {
    const { press, visits } = await open();
    press(['/op:02'], 'enter');
    expect(visits('n', 'n')).toEqual([18, 18]);
    expect(press('4', 'enter')).toContain('Cleared the filter, which hid #12');
  });

  test('Enter filters to a cell of the memory map, and to a rule', async () => {
    const { press } = await open();
    expect(press('5', '.', 'enter')).toMatch(/Filter addr:200000-203fff +1 of 19/);
    expect(press('6', 'enter')).toMatch(/Filter rule:\S+ +1 of 19/);
  });
});

test('Tab goes round the views, and the footer follows', async () => {
  const { press } = await open();
  const tabs = Array.from({ length: 7 }, () => /\[\d (\w+)\]/.exec(press('tab'))?.[1]);
  expect(tabs).toEqual(['Detail', 'Wave', 'Timing', 'Memory', 'Findings', 'Info', 'List']);
  expect(press('shift-tab')).toContain('[7 Info]');
  expect(press('3')).toMatch(/zoom.*\? help {2}q quit$/);
});

test('q closes the help, is a letter in a prompt, and else leaves; Ctrl-C always leaves', async () => {
  const { press, calls } = await open();
  expect(press('?')).toContain('next or previous finding');
  expect(press('q', ['/q'])).toContain('Filter: q');
  expect(calls).toEqual([]);
  press('ctrl-c');
  expect(calls).toEqual(['quit']);
});
