import { CORE_SCHEMA } from './format-1/core.ts';
import { DIFFS_SCHEMA } from './format-1/diffs.ts';
import { GATE_SCHEMA } from './format-1/gate.ts';
import { LINKS_SCHEMA } from './format-1/links.ts';
import { MAIL_SCHEMA } from './format-1/mail.ts';
import { RESERVATIONS_SCHEMA } from './format-1/reservations.ts';
import { TASKS_SCHEMA } from './format-1/tasks.ts';
import { TEAMWORK_SCHEMA } from './format-1/teamwork.ts';
import { USAGE_SCHEMA } from './format-1/usage.ts';
import { DIFF_DETAILS } from './format-2/diffs.ts';
import { PROMPT_INDEX } from './format-2/transcript.ts';

/**
 * Entry N takes a store from format N to N + 1; SQLite's `user_version` holds the format.
 * A released entry is never edited.
 */
export const MIGRATIONS: readonly string[] = [
  [
    CORE_SCHEMA,
    MAIL_SCHEMA,
    GATE_SCHEMA,
    RESERVATIONS_SCHEMA,
    DIFFS_SCHEMA,
    TASKS_SCHEMA,
    USAGE_SCHEMA,
    TEAMWORK_SCHEMA,
    LINKS_SCHEMA,
  ].join(''),
  [DIFF_DETAILS, PROMPT_INDEX].join(''),
];
