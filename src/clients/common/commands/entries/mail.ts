import { count } from '../../../../lib/text/phrases.ts';
import type { Client } from '../../connect.ts';
import { exportTranscript } from '../../export.ts';
import { firstWord, flagsOf, required, type SlashCommand, wordsOf } from '../slash-arguments.ts';

export const askCommand: SlashCommand = {
  name: 'ask',
  args: 'NAME TEXT',
  summary: 'Send to one agent, leaving the default recipients alone',
  run(client, rest) {
    const [name, body] = firstWord(rest);
    const to = [required(name.replace(/[:,]$/, ''), "The agent's name")];
    return client.call('mail.send', { to, body: required(body, 'The message'), cwd: client.place.cwd });
  },
};

export const mailCommands: SlashCommand[] = [
  {
    name: 'retry',
    args: '[NAME|ID]',
    summary: 'Queue failed messages again',
    async run(client, rest) {
      const queued = await client.call('mail.retry', await selection(client, rest));
      return queued > 0 ? `Queued ${count(queued, 'message')} again.` : 'No message has failed.';
    },
  },
  {
    name: 'cancel',
    args: '[NAME|ID]',
    summary: 'Withdraw messages that are still queued',
    async run(client, rest) {
      const cancelled = await client.call('mail.cancel', await selection(client, rest));
      return cancelled > 0 ? `Cancelled ${count(cancelled, 'message')}.` : 'No message is queued.';
    },
  },
  onTopic('join', 'subscribe', 'Join a channel or topic, or put an agent in it'),
  onTopic('leave', 'unsubscribe', 'Leave a channel or topic'),
  {
    name: 'export',
    args: 'NAME|chat FILE [--force] [--no-redact]',
    summary: 'Write a transcript as .txt, .md, .json, .html or .cast',
    choices: ['chat'],
    async run(client, rest) {
      const { values, positionals } = flagsOf(rest, { force: { type: 'boolean' }, 'no-redact': { type: 'boolean' } });
      const [name, ...file] = positionals;
      const request = {
        name: required(name, 'What to export'),
        file: required(file.join(' '), 'The file'),
        force: values.force,
        redact: !values['no-redact'],
      };
      return (await exportTranscript(client, request)).summary;
    },
  },
];

function onTopic(name: string, operation: 'subscribe' | 'unsubscribe', summary: string): SlashCommand {
  return {
    name,
    args: '#TOPIC [NAME]',
    summary,
    async run(client, rest) {
      const [topic, agent] = wordsOf(rest);
      const changed = await client.call(`topics.${operation}`, { topic: required(topic, 'The topic'), agent });
      return `${changed.agent === client.name ? 'You' : changed.agent} ${name === 'join' ? 'joined' : 'left'} ${changed.topic}.`;
    },
  };
}

async function selection(client: Client, rest: string): Promise<{ id?: string; agent?: string }> {
  const word = firstWord(rest)[0].toLowerCase().replace(/^@/, '');
  if (word === '') return {};
  const [agents, needs] = await Promise.all([client.call('agents.list', {}), client.call('hub.needs', {})]);
  // Mail can wait for an agent that is not running.
  return [...agents.map(({ name }) => name), ...needs.map(({ agent }) => agent)].includes(word)
    ? { agent: word }
    : { id: word };
}
