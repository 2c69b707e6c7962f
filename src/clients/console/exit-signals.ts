/** Aborts once a signal or a closed terminal asks this process to leave. From now on, neither ends it by itself. */
export function watchExitSignals(): AbortSignal {
  const leaving = new AbortController();
  const leave = (): void => leaving.abort();
  for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT']) process.on(signal, leave);
  // A terminal that has been closed fails every read and write.
  for (const stream of [process.stdin, process.stdout]) stream.removeAllListeners('error').on('error', leave);
  return leaving.signal;
}
