import type { Timestamp } from './timestamp.ts';

export interface Note {
  key: string;
  value: string;
  author: string;
  updatedAt: Timestamp;
}

/** A decision or topic that was written. */
export interface MemoryEntry {
  id: string;
  file: string;
  /** The file had this id already. */
  updated: boolean;
}

export interface MemoryEvents {
  'memory.changed': { file: string; entry: string; agent: string };
  'note.changed': { key: string; agent: string; deleted: boolean };
}
