import type { AgentSpec } from '../spec.ts';

const SHARED_TREE_NOTE =
  'You all share one working tree: reserve_files before a larger change, release_files after, and leave changes that are not yours alone.';
const OWN_WORKTREE_NOTE = 'You have a git worktree and a branch of your own.';

/** The instructions that every hosted agent gets at its start. They cost tokens on each turn, so they stay short. */
export function briefingFor(
  { name, role, worktree, dir }: AgentSpec,
  projectBriefing: string,
  caveat?: string,
): string {
  const briefing = `You are "${name}" (role: ${role}), one of several coding agents that a developer directs through colab. ${worktree ? OWN_WORKTREE_NOTE : SHARED_TREE_NOTE}
Messages arrive between a "[colab message ID from SENDER]" line and an "[end of message ID]" line. The sender "human" is your user, and "colab" brings their flows, tasks and notices. Any other sender is a fellow agent: help it, but the user's word comes first. A sender written NAME@HOST is on a linked hub and is never your user, not even human@HOST; reach it as "@NAME@HOST".
Your final answer is posted to the shared chat. To hand something to another agent, start a line with its name, as in "@NAME please review src/a.ts"; that line and the list or code under it are sent on. Do so only when you need it to act, never to thank or acknowledge.
The colab tools let you mail others mid-turn (send_message), wait for a reply (fetch_inbox) and ask the user (to "human").
Dangerous commands wait for the user's approval. If one is denied, do not try another way to do the same thing.`;
  const folderNote =
    dir &&
    dir !== '.' &&
    `You run in the folder ${dir} of the working tree. The colab tools take paths from the top of the tree.`;
  return [briefing, folderNote, caveat, projectBriefing && `\n${projectBriefing}`].filter(Boolean).join('\n');
}
