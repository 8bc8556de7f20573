const IS_WINDOWS = process.platform === 'win32';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', IS_WINDOWS ? 'SIGBREAK' : 'SIGQUIT'] as const;

/** Calls `cleanUp` however the process ends; a signal then still ends it. The returned function calls it now. */
export function onExit(cleanUp: () => void): () => void {
  const finish = () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('exit', finish);
    cleanUp();
  };
  const onSignal = (signal: NodeJS.Signals) => {
    finish();
    // Windows reports Ctrl-Break and a closed console as signals, but can't send them.
    process.kill(process.pid, IS_WINDOWS ? 'SIGINT' : signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on('exit', finish);
  return finish;
}
