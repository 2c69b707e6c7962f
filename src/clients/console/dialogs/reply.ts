import { HUMAN, type Message } from '../../../api/records/mail.ts';
import { messageLines } from '../components/message.ts';
import type { Dialog } from '../model.ts';
import { button } from './open.ts';

export function replyDialog(message: Message, { dismissable = false } = {}): Dialog {
  const { id, from, recipients } = message;
  const to = from === HUMAN ? recipients.map(({ name }) => name).join(', ') : from;
  return {
    title: `Reply to ${to || message.thread}`,
    body: (state, width) => messageLines(message, state, width),
    field: {
      label: 'Reply',
      verb: 'send',
      submit: ({ client }, body) => client.call('mail.send', { body, replyTo: id, cwd: client.location.cwd }),
    },
    bindings: dismissable
      ? [button('ctrl+x', 'leave unanswered', ({ client }) => client.call('mail.acknowledge', { id }))]
      : [],
  };
}
