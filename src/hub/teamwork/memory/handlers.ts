import type { HandlersOf } from '../../../api/operations/index.ts';
import type { Store } from '../../store/store.ts';
import type { Memory } from './memory.ts';
import { Notes } from './notes.ts';

export function memoryHandlers({ memory, store }: { memory: Memory; store: Store }): HandlersOf<'memory' | 'notes'> {
  const notes = new Notes(store);
  return {
    'memory.decide': (input, { caller }) => memory.recordDecision(caller.name, input),
    'memory.topic': (input, { caller }) => memory.openTopic(caller.name, input),
    'memory.resolve': (input, { caller }) => memory.resolveTopic(caller.name, input),
    'notes.list': () => notes.list(),
    'notes.get': ({ key }) => notes.get(key),
    'notes.set': ({ key, value }, { caller }) => notes.set(caller.name, key, value),
    'notes.delete': ({ key }, { caller }) => notes.delete(caller.name, key),
  };
}
