import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntil } from '../../../lib/system/wait.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { PasteOrKey, TypingRules } from '../../agents/runtimes/runtime.ts';
import { readInputBox } from '../../agents/terminal/input-box.ts';

const MAX_SUBMIT_ATTEMPTS = 3;
const PASTE_GAP_MS = 4;
const PASTE_TIMEOUT_MS = 5000;
const BOX_CLEAR_TIMEOUT_MS = 2000;
const HOOK_TIMEOUT_MS = 10_000;
const CTRL_C = '\x03';

/**
 * Types `pastes` once and submits them. Resolves to why that failed, or to undefined once `isConfirmed`.
 * Only the submit key is ever repeated, and only while the text is still in the input box.
 */
export async function typeAndSubmit(
  agent: HostedAgent,
  typing: TypingRules,
  pastes: PasteOrKey[],
  isConfirmed: () => boolean,
): Promise<string | undefined> {
  const { pane, keyboard } = agent;
  const humanInputCount = keyboard.humanInputCount;
  const inputBox = (): string => readInputBox(pane.terminal);
  const isConfirmedOrExited = (): boolean => isConfirmed() || agent.state === 'exited';
  const maySubmit = (): boolean => agent.acceptsPrompt && keyboard.humanInputCount === humanInputCount;

  let isFullyTyped = true;
  await keyboard.deferHumanInputDuring(async () => {
    for (const piece of pastes) {
      isFullyTyped &&= agent.state !== 'blocked' && agent.state !== 'exited';
      if (!isFullyTyped) return;
      if (typeof piece === 'string') pane.paste(piece);
      else pane.write(piece.key);
      await sleep(PASTE_GAP_MS);
    }
    await waitUntil(() => isConfirmedOrExited() || inputBox() !== 'empty', PASTE_TIMEOUT_MS);
    await sleep(typing.settleMs);
    if (maySubmit()) pane.write(typing.submitKey);
  });
  if (!isFullyTyped) return 'it was cut off while being typed; see its pane';

  for (let attempt = 1; ; attempt++) {
    await waitUntil(isConfirmedOrExited, inputBox() === 'draft' ? BOX_CLEAR_TIMEOUT_MS : HOOK_TIMEOUT_MS);
    // A busy CLI may have queued the text, and will confirm it when its turn comes.
    while (!isConfirmedOrExited() && !agent.acceptsPrompt) {
      await waitUntil(() => agent.acceptsPrompt || isConfirmedOrExited(), HOOK_TIMEOUT_MS);
      await waitUntil(isConfirmedOrExited, BOX_CLEAR_TIMEOUT_MS);
    }
    if (isConfirmed()) return undefined;
    if (agent.state === 'exited') return 'it exited before taking the message';
    if (inputBox() === 'draft' && !maySubmit()) return 'you typed in its pane first; the message is in its input box';
    if (attempt === MAX_SUBMIT_ATTEMPTS) break;
    if (inputBox() === 'draft') pane.write(typing.submitKey);
  }
  if (!(await clearTypedText(agent, humanInputCount)))
    return 'it was typed, but its prompt hook never confirmed it; see its pane';
  return `it was typed, but not taken after ${MAX_SUBMIT_ATTEMPTS} tries to submit it`;
}

/** Empties the input box, unless the human has typed since `humanInputCount`. Returns whether it did. */
export async function clearTypedText(agent: HostedAgent, humanInputCount: number): Promise<boolean> {
  const { pane, keyboard, acceptsPrompt: isListening } = agent;
  if (!isListening || keyboard.humanInputCount !== humanInputCount || readInputBox(pane.terminal) !== 'draft')
    return false;
  pane.write(CTRL_C);
  await waitUntil(() => readInputBox(pane.terminal) === 'empty', BOX_CLEAR_TIMEOUT_MS);
  return true;
}
