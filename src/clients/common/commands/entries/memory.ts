import type { MemoryEntry } from '../../../../api/records/memory.ts';
import { describeNotes } from '../../describe-task.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, required, type SlashCommand } from '../slash-arguments.ts';

export const memoryCommands: SlashCommand[] = [
  {
    name: 'decide',
    args: 'TEXT',
    summary: 'Record a decision for every agent',
    run: async ({ call }, rest) => written(await call('memory.decide', { title: required(rest, 'The decision') })),
  },
  {
    name: 'decision',
    args: 'D-001 | Title | Decision | Rationale',
    summary: 'Record or update a decision, with its reason',
    async run({ call }, rest) {
      const [id, title, decision, ...rationale] = partsOf(rest);
      const entry = await call('memory.decide', {
        id: required(id, 'The id'),
        title: required(title, 'The title'),
        decision: required(decision, 'The decision'),
        rationale: rationale.filter(Boolean).join(' | ') || undefined,
      });
      return written(entry);
    },
  },
  {
    name: 'topic',
    args: 'T-001 | Title | position | position',
    summary: 'Record or update an open question',
    async run({ call }, rest) {
      const [id, title, ...positions] = partsOf(rest);
      const topic = { id: required(id, 'The id'), title: required(title, 'The title') };
      return written(await call('memory.topic', { ...topic, positions: positions.filter(Boolean) }));
    },
  },
  {
    name: 'resolve-topic',
    args: 'T-001 | D-001',
    summary: 'Mark a topic as settled by a decision',
    async run({ call }, rest) {
      const [topic, decision] = rest.split(/[\s|]+/).filter(Boolean);
      const ids = { topic: required(topic, "The topic's id"), decision: required(decision, "The decision's id") };
      const { id, file } = await call('memory.resolve', ids);
      return `Resolved ${id} in ${file}.`;
    },
  },
  {
    name: 'note',
    args: '[KEY [VALUE | --delete]]',
    summary: 'List, read, set or delete the notes that agents share',
    offers: (earlier) => earlier.length === 0 && OFFERS.notes,
    async run({ call }, rest) {
      const [key, value] = firstWord(rest.trim());
      if (!key) return describeNotes(await call('notes.list', {}));
      if (!value) return (await call('notes.get', { key })).value;
      if (value === '--delete') return `Deleted ${(await call('notes.delete', { key })).key}.`;
      return `Noted ${(await call('notes.set', { key, value })).key}.`;
    },
  },
];

/** `\|` is a bar in the text. */
function partsOf(rest: string): string[] {
  return rest.split(/(?<!\\)\|/).map((part) => part.replaceAll('\\|', '|').trim());
}

function written({ id, file, updated }: MemoryEntry): string {
  return `${updated ? 'Updated' : 'Recorded'} ${id} in ${file}.`;
}
