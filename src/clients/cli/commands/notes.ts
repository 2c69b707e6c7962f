import type { Command } from 'commander';
import { ColabError } from '../../../lib/errors.ts';
import { describeNotes } from '../../common/describe-task.ts';
import { asOption, type CommonOptions, readStandardInput, subcommand, withHub } from '../with-hub.ts';

export function addNoteCommands(program: Command): void {
  subcommand(program, 'notes', 'list the shared notes')
    .addOption(asOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const notes = await call('notes.list', {});
        return { data: notes, text: describeNotes(notes) };
      }),
    );
  subcommand(program, 'note <key> [value...]', 'read or set a shared note; a value of - reads standard input')
    .addOption(asOption())
    .option('--delete', 'delete the note')
    .action((key: string, words: string[], options: CommonOptions & { delete?: boolean }) =>
      withHub(options, async ({ call }) => {
        if (options.delete && words.length > 0) throw new ColabError('--delete takes a key and no value.', 'usage');
        if (options.delete) return { data: await call('notes.delete', { key }), text: `Deleted ${key}.` };
        if (words.length === 0) {
          const note = await call('notes.get', { key });
          return { data: note, text: note.value };
        }
        const value = words.join(' ') === '-' ? (await readStandardInput()).text : words.join(' ');
        return { data: await call('notes.set', { key, value }), text: `Noted ${key}.` };
      }),
    );
}
