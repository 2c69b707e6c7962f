import type { Note } from '../../../api/records/memory.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

const SELECT = 'SELECT key, value, author, updated_at AS updatedAt FROM notes';

/** The table of notes: keys and values that the human and every agent can read and write. */
export class Notes {
  constructor(private readonly store: Store) {}

  list(): Note[] {
    return this.store.all(`${SELECT} ORDER BY key`);
  }

  get(key: string): Note {
    const note = this.store.get<Note>(`${SELECT} WHERE key = ?`, key);
    if (note) return note;
    const keys = this.list().map((each) => each.key);
    throw new ColabError(`There is no note "${key}".${didYouMean(key, keys)}`);
  }

  set(agent: string, key: string, value: string): Note {
    return this.store.transaction(() => {
      this.store.run('INSERT OR REPLACE INTO notes VALUES (?, ?, ?, ?)', key, value, agent, now());
      this.store.emit('note.changed', { key, agent, deleted: false });
      return this.get(key);
    });
  }

  delete(agent: string, key: string): Note {
    return this.store.transaction(() => {
      const note = this.get(key);
      this.store.run('DELETE FROM notes WHERE key = ?', key);
      this.store.emit('note.changed', { key, agent, deleted: true });
      return note;
    });
  }
}
