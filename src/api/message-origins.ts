import { COLAB, HUMAN, type Message } from './records/mail.ts';

export const FLOW_THREAD = 'flow:';
export const TASK_THREAD = 'tasks';
export const EVENT_TOPIC = '#event.';

type Origin = Pick<Message, 'from' | 'kind' | 'thread'>;

export function isFlowStep(message: Origin | undefined): boolean {
  return message?.from === COLAB && message.kind === 'message' && message.thread.startsWith(FLOW_THREAD);
}

/** What one agent set going in another, directly or through a task or an event. */
export function isRelay({ from, thread }: Origin): boolean {
  return from === COLAB ? thread.startsWith(EVENT_TOPIC) || thread === TASK_THREAD : from !== HUMAN;
}
