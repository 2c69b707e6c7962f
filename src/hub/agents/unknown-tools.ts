import type { RuntimeName } from '../../api/runtimes.ts';
import type { Store } from '../store/store.ts';

const STORE_KEY = 'unknownTools';
const MAX_TOOLS_PER_CLI = 20;
const MAX_NAME_LENGTH = 80;

type ToolsByRuntime = Partial<Record<RuntimeName, string[]>>;

/** Remembers a tool that a CLI called and colab could not read, for `colab doctor`. The newest are kept. */
export function noteUnknownTool(store: Store, runtime: RuntimeName, tool: string): void {
  const name = tool.slice(0, MAX_NAME_LENGTH).replace(/[^\w.:-]/g, '?');
  const all = notedUnknownTools(store);
  if (all[runtime]?.includes(name)) return;
  store.remember(STORE_KEY, { ...all, [runtime]: [...(all[runtime] ?? []), name].slice(-MAX_TOOLS_PER_CLI) });
}

/** The tools that were unknown when they were called. A newer colab may know some of them. */
export function notedUnknownTools(store: Store): ToolsByRuntime {
  return store.recall<ToolsByRuntime>(STORE_KEY) ?? {};
}
