import type { Timestamp } from './timestamp.ts';

/** An entry of the key-value notes that all agents share. */
export interface Note {
  key: string;
  value: string;
  author: string;
  updatedAt: Timestamp;
}

/** The result of writing a decision to the memory file, or a topic to the scratchpad. */
export interface MemoryEntry {
  id: string;
  file: string;
  /** The file already had an entry with this id. */
  updated: boolean;
}

export interface MemoryEvents {
  'memory.changed': { file: string; entry: string; agent: string };
  'note.changed': { key: string; agent: string; deleted: boolean };
}
