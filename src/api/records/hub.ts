/** Something that waits for the human. `id` is that of the request or the message. */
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
  /** The hub before it died, and its agents have yet to be brought back. */
  recovering?: boolean;
}

/** The settings that a console needs. */
export interface Preferences {
  theme: string;
  /** For a theme from a file: the one that it starts from, and its own colours. */
  ownTheme?: { extends: string; colors: Record<string, string | string[] | undefined> };
  prefixKey: string;
  mouse: boolean;
  /** Other keys for bindings, by id. */
  keys: Record<string, string[]>;
  warnings: string[];
  untrusted: { lines: string[]; digest: string; agents: string[] } | null;
}
