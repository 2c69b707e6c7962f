/** Aborts once a signal or a closed terminal asks this process to exit. After this call, neither ends the process. */
export function watchExitSignals(): AbortSignal {
  const exit = new AbortController();
  const abort = (): void => exit.abort();
  for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT']) process.on(signal, abort);
  // A terminal that has been closed fails every read and write.
  for (const stream of [process.stdin, process.stdout]) stream.removeAllListeners('error').on('error', abort);
  return exit.signal;
}
