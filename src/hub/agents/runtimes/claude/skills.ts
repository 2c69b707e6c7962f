import { dirname, join } from 'node:path';
import { readSmallFile } from '../../../../lib/system/disk.ts';
import type { HookPayload } from '../common/hook-payload.ts';

const INLINE_COMMAND = /```!\s*([\s\S]*?)```|(?<=^|\s)!`([^`]+)`/g;

/**
 * The commands that Claude Code runs, with no hook, as it loads a skill: those that the skill's text marks with `!`.
 * The user's and the project's skills are found, and a plugin's are not.
 */
export function commandsInSkill(skill: string, args: string, { cwd, transcript_path }: HookPayload): string[] {
  const name = skill.trim().replace(/^\//, '');
  // Transcripts are in `projects/PROJECT/` of the user's configuration folder, so their path shows where that is.
  const usersFolder = transcript_path ? [join(transcript_path, '../../..')] : [];
  const folders = new Set([...usersFolder, ...withParents(cwd).map((folder) => join(folder, '.claude'))]);
  const files = [...folders].flatMap((folder) => [
    join(folder, 'skills', name, 'SKILL.md'),
    join(folder, 'commands', `${name.replaceAll(':', '/')}.md`),
  ]);
  return files.flatMap((file) => {
    const text = readSmallFile(file);
    if (typeof text !== 'string') return [];
    return [...text.matchAll(INLINE_COMMAND)].map(([, block, inline]) =>
      (block ?? inline ?? '')
        .trim()
        .replace(/\$\{CLAUDE_SKILL_DIR\}/g, () => dirname(file))
        .replace(/\$ARGUMENTS(?!\[)/g, () => args),
    );
  });
}

function withParents(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];
}
