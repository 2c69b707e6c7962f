import type { RuntimeName } from '../api/runtimes.ts';
import type { Store } from '../store/store.ts';

const KEY = 'unknownTools';

type ByRuntime = Partial<Record<RuntimeName, string[]>>;

/** Remembers a tool that a CLI called and colab could not read, for `colab doctor`. */
export function noteUnknownTool(store: Store, runtime: RuntimeName, tool: string): void {
  const all = store.recall<ByRuntime>(KEY) ?? {};
  if (!all[runtime]?.includes(tool)) store.remember(KEY, { ...all, [runtime]: [...(all[runtime] ?? []), tool] });
}
