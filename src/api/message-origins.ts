import { COLAB, HUMAN, type Message } from './records/mail.ts';

export const FLOW_THREAD_PREFIX = 'flow:';
export const TASK_THREAD = 'tasks';
export const EVENT_TOPIC_PREFIX = '#event.';

type MessageOrigin = Pick<Message, 'from' | 'kind' | 'thread'>;

export function isFlowStep(message: MessageOrigin | undefined): boolean {
  return message?.from === COLAB && message.kind === 'message' && message.thread.startsWith(FLOW_THREAD_PREFIX);
}

/**
 * Whether a message comes from another agent, directly or through a task or an event, and so counts towards
 * `max_auto_turns`.
 */
export function isRelay({ from, thread }: MessageOrigin): boolean {
  return from === COLAB ? thread.startsWith(EVENT_TOPIC_PREFIX) || thread === TASK_THREAD : from !== HUMAN;
}
