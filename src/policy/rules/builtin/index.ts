import type { Rule } from '../rule.ts';
import { CI_FILES } from './ci-files.ts';
import { COLAB_ITSELF } from './colab.ts';
import { DATABASE } from './database.ts';
import { GIT_DISCARD, GIT_PUSH, GIT_TAG } from './git.ts';
import { INFRASTRUCTURE } from './infrastructure.ts';
import { DISK, PRIVILEGE } from './machine.ts';
import { PUBLISH } from './publish.ts';
import { RECURSIVE_DELETE } from './recursive-delete.ts';
import { REMOTE_SCRIPT } from './remote-script.ts';
import { USER_INSTALL } from './user-install.ts';

/** Applies whenever the gate is on, since a command that cannot be read might do anything that is held. */
export const UNREADABLE: Rule = { id: 'unreadable', reason: 'colab cannot tell what this command would do' };

/** Applies only in the strict profile. */
export const OUTSIDE_REPOSITORY: Rule = { id: 'outside-repository', reason: 'This may write outside the repository.' };

/** Where several rules match one command, the first gives the verdict its name. */
export const RULES: Rule[] = [
  GIT_PUSH,
  GIT_TAG,
  GIT_DISCARD,
  PUBLISH,
  USER_INSTALL,
  RECURSIVE_DELETE,
  INFRASTRUCTURE,
  CI_FILES,
  REMOTE_SCRIPT,
  PRIVILEGE,
  DISK,
  DATABASE,
  COLAB_ITSELF,
];
