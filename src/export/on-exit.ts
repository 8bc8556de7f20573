const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Calls `cleanUp` however the process ends; a signal then still ends it. The returned function calls it now. */
export function onExit(cleanUp: () => void): () => void {
  const finish = () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('exit', finish);
    cleanUp();
  };
  const onSignal = (signal: NodeJS.Signals) => {
    finish();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on('exit', finish);
  return finish;
}
