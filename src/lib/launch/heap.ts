// Changing a flag makes V8 refuse the code that was cached before the change, so the change waits until start-up is
// over.
const START_UP_MS = 10_000;

/**
 * V8 doubles its young generation whenever enough has survived in it, however long that took. Under
 * steady output each process would thus gain 30 MB in a quarter of an hour, so this turns the doubling off.
 */
export function keepHeapSteady(): void {
  setTimeout(() => require('node:v8').setFlagsFromString('--semi-space-growth-factor=1'), START_UP_MS).unref();
}
