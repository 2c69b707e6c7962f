/**
 * Something that waits for the human. The less obvious kinds: `pane`, an agent waits for input in its pane; `silent`,
 * an agent may be stuck; `undeliverable`, mail waits for an agent that is not running; `failed` and `paused`, a
 * delivery is in that state. `id` identifies the request, message or agent concerned.
 */
export interface Need {
  kind:
    | 'halt'
    | 'approval'
    | 'pane'
    | 'outage'
    | 'silent'
    | 'undeliverable'
    | 'question'
    | 'failed'
    | 'paused'
    | 'flow'
    | 'task';
  id: string;
  agent: string;
  text: string;
}

export interface HubInfo {
  pid: number;
  version: string;
  root: string;
  /** The previous hub died, and its agents have not been restarted yet. */
  recovering?: boolean;
}

export interface Preferences {
  theme: string;
  /** Set for a theme from a file: the built-in theme that it extends, and the colours that it changes. */
  ownTheme?: { extends: string; colors: Record<string, string | string[] | undefined> };
  prefixKey: string;
  mouse: boolean;
  /** The user's keys for each binding, by the binding's id. */
  keys: Record<string, string[]>;
  warnings: string[];
  /** The repository's settings that wait for `colab trust`; see `Settings['untrusted']`. */
  untrusted: { lines: string[]; digest: string; agents: string[] } | null;
}
