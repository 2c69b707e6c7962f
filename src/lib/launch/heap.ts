// Changing a flag makes V8 refuse the code that was cached under the others, so start-up must be over.
const START_UP_MS = 10_000;

/**
 * V8 doubles its young generation whenever enough has survived in it, however long that took. Under
 * steady output each process would so gain 30 MB over a quarter of an hour.
 */
export function keepHeapSteady(): void {
  setTimeout(() => require('node:v8').setFlagsFromString('--semi-space-growth-factor=1'), START_UP_MS).unref();
}
