import type { MemoryEntry } from '../../../api/records/memory.ts';
import { ColabError } from '../../../lib/errors.ts';
import { describeNotes } from '../../common/describe-task.ts';
import { command, shellCommand, slashCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, as, flag, json, text } from '../parameters.ts';

export const memoryCommands = {
  notes: shellCommand('list the shared notes', {
    params: { json, as },
    run: ({ call }) => call('notes.list', {}),
    describe: describeNotes,
  }),
  note: command('read or set a shared note; a value of - reads standard input', {
    params: {
      key: argument('<key>', { optionalInSlash: true, offers: OFFERS.notes }),
      value: text('[value...]'),
      json,
      as,
      deletes: flag('--delete', 'delete the note', { shellOnly: true }),
    },
    async run({ call }, { key, value, deletes }) {
      if (deletes && value !== undefined) throw new ColabError('--delete takes a key and no value.', 'usage');
      if (value === undefined) return call(deletes ? 'notes.delete' : 'notes.get', { key });
      const piped = value === '-' ? await (await import('../shell/standard-input.ts')).readStandardInput() : undefined;
      return call('notes.set', { key, value: piped?.text ?? value });
    },
    describe: (note, { key, value, deletes }) =>
      deletes ? `Deleted ${key}.` : value === undefined ? note.value : `Noted ${key}.`,
    slash: {
      usage: '[KEY [VALUE | --delete]]',
      summary: 'List, read, set or delete the notes that agents share',
      async run({ call }, { key, value }) {
        if (!key) return describeNotes(await call('notes.list', {}));
        if (!value) return (await call('notes.get', { key })).value;
        if (value.trim() === '--delete') return `Deleted ${(await call('notes.delete', { key })).key}.`;
        return `Noted ${(await call('notes.set', { key, value })).key}.`;
      },
    },
  }),
  decide: slashCommand('Record a decision for every agent', {
    params: { title: text('<text>', { missing: 'The decision' }) },
    run: async ({ call }, values) => describeRecorded(await call('memory.decide', values)),
  }),
  decision: slashCommand('Record or update a decision, with its reason', {
    usage: 'D-001 | Title | Decision | Rationale',
    params: { id: text('<id>'), title: text('<title>'), decision: text('<decision>'), rationale: text('[rationale]') },
    parse(typed) {
      const [id, title, decision, ...rationale] = splitAtBars(typed);
      return { id, title, decision, rationale: rationale.filter(Boolean).join(' | ') || undefined };
    },
    run: async ({ call }, values) => describeRecorded(await call('memory.decide', values)),
  }),
  topic: slashCommand('Record or update an open question', {
    usage: 'T-001 | Title | position | position',
    params: { id: text('<id>'), title: text('<title>'), positions: argument('[positions...]') },
    parse(typed) {
      const [id, title, ...positions] = splitAtBars(typed);
      return { id, title, positions: positions.filter(Boolean) };
    },
    run: async ({ call }, values) => describeRecorded(await call('memory.topic', values)),
  }),
  'resolve-topic': slashCommand('Mark a topic as settled by a decision', {
    usage: 'T-001 | D-001',
    params: {
      topic: argument('<topic>', { missing: "The topic's id" }),
      decision: argument('<decision>', { missing: "The decision's id" }),
    },
    parse(typed) {
      const [topic, decision] = typed.split(/[\s|]+/).filter(Boolean);
      return { topic, decision };
    },
    async run({ call }, values) {
      const { id, file } = await call('memory.resolve', values);
      return `Resolved ${id} in ${file}.`;
    },
  }),
};

/** `\|` stands for a bar in the text. */
function splitAtBars(typed: string): string[] {
  return typed.split(/(?<!\\)\|/).map((part) => part.replaceAll('\\|', '|').trim());
}

function describeRecorded({ id, file, updated }: MemoryEntry): string {
  return `${updated ? 'Updated' : 'Recorded'} ${id} in ${file}.`;
}
