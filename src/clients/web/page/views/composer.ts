import type { Message } from '../../../../api/records/mail.ts';
import { call } from '../api.ts';
import { button } from '../controls.ts';
import { el } from '../dom.ts';

export interface Composer {
  element: HTMLElement;
  chooseReplyTarget(messages: Message[]): void;
}

export function composer(thread: string, target: string | undefined): Composer {
  const field = Object.assign(el('textarea'), { rows: 1, ariaLabel: 'Message' });
  const addressee = target?.startsWith('@') ? target : !target && thread.startsWith('#') ? thread : undefined;
  let replyTarget: Message | undefined;
  const send = button('primary', 'Send', async () => {
    const body = field.value;
    if (body.trim() === '') return;
    await call('mail.send', { body, thread, ...(addressee ? { to: [addressee] } : { replyTo: replyTarget?.id }) });
    if (field.value === body) field.value = '';
  });
  field.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) send.click();
  };
  return {
    element: el('div.composer', field, send),
    chooseReplyTarget(messages) {
      // A message that arrives meanwhile must not redirect what is being written.
      if (field.value !== '' && field.placeholder !== '') return;
      const others = messages.filter(({ from, kind }) => from !== 'human' && kind !== 'notice');
      replyTarget = others.find(({ id }) => id === target) ?? others.at(-1);
      field.placeholder = addressee
        ? `Write to ${addressee}`
        : replyTarget
          ? `Reply to ${replyTarget.from}`
          : '@name, then your message';
    },
  };
}
