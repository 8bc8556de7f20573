/** Feeds damaged captures to the whole pipeline. The cases run in a child process, so that a hang can be ended. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { attempt, caseOf, recordCaseOf, saveCase } from '../test/properties/fuzz.js';

const HANG_MS = 20_000;

/** Every third case is a record in volts. */
const mutantOf = (seed: number) => (seed % 3 === 2 ? recordCaseOf((seed - 2) / 3) : caseOf(seed));

function wholeNumber(text: string) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** `decoded`, `refused`, or what went wrong; and whether the child can take another case. */
async function ask(child: ReturnType<typeof fork>, seed: number): Promise<[outcome: string, alive: boolean]> {
  const done = new AbortController();
  const { signal } = done;
  const timer = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
  child.send(seed);
  const answer = await Promise.race([
    once(child, 'message', { signal }).then(([outcome]): [string, boolean] => [outcome, true]),
    once(child, 'exit', { signal }).then((): [string, boolean] => [child.killed ? 'It hung.' : 'It died.', false]),
  ]);
  clearTimeout(timer);
  done.abort();
  return answer;
}

async function supervise() {
  const options = new Command('npm run fuzz --')
    .option('--seconds <count>', 'how long to run; 0 runs one case', wholeNumber, 60)
    .option('--seed <number>', "the first case's seed; each further case takes the next", wholeNumber, 0)
    .parse()
    .opts();
  const start = () => fork(fileURLToPath(import.meta.url), ['--child']);
  const counts = { decoded: 0, refused: 0, failed: 0 };
  const endMs = Date.now() + 1000 * options.seconds;
  let child = start();
  let seed = options.seed;
  do {
    const [outcome, alive] = await ask(child, seed);
    if (outcome === 'decoded' || outcome === 'refused') counts[outcome]++;
    else {
      counts.failed++;
      const mutant = mutantOf(seed);
      console.log(`Seed ${seed}: ${saveCase(mutant)} with ${JSON.stringify(mutant.options)}\n${outcome}\n`);
    }
    if (!alive) child = start();
    seed++;
  } while (Date.now() < endMs);
  child.kill();
  const { decoded, refused, failed } = counts;
  console.log(`Seeds ${options.seed} to ${seed - 1}: ${decoded} decoded, ${refused} refused, ${failed} failed.`);
  process.exitCode = failed > 0 ? 1 : 0;
}

if (process.argv[2] === '--child') {
  process.on('message', async (seed: number) => {
    process.send?.(await attempt(mutantOf(seed)).catch((error) => String(error?.stack ?? error)));
  });
} else await supervise();
