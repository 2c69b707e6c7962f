import { posix } from 'node:path';
import * as z from 'zod';
import { agentName, mentionableName } from '../api/names.ts';
import { RUNTIME_NAMES } from '../api/runtimes.ts';
import { PROFILES } from './settings.ts';

// Each error message here completes the sentence "<key> …, got <value>."
const text = z.string('must be text in quotes').refine((value) => !value.includes('\0'), 'must not contain NUL');
const trimmed = text.trim();
const flag = z.boolean('must be true or false');
const count = z.int('must be a whole number').min(0, 'must be 0 or more');
const amount = z.number('must be a number').min(0, 'must be 0 or more');
const role = blankIsUnset(trimmed.pipe(mentionableName));
// A model is passed on a command line, where a leading "-" would make it an option.
const model = blankIsUnset(trimmed.refine((value) => !value.startsWith('-'), 'must not start with "-"'));
const dir = blankIsUnset(
  trimmed
    .transform((path) => posix.normalize(path.replaceAll('\\', '/')))
    .refine(
      (path) => !/^(\/|[a-z]:\/|(~|\.\.)(\/|$))/i.test(path),
      'must be a folder inside the repository, written from its top, such as "packages/web"',
    )
    .transform((path) => path.replace(/\/$/, '')),
);
const theme = trimmed.toLowerCase().transform((name) => (name === 'akritrim' ? 'colab' : name));

// Terminals send Ctrl+H, I, J, M and [ as Backspace, Tab, Enter and Esc.
const prefixKey = trimmed
  .toLowerCase()
  .transform((key) => key.replace(/^(?:(?:ctrl|control|c)\s*[+-]\s*|\^)/, 'ctrl+'))
  .refine(
    (key) => /^ctrl\+(?:[a-gkln-z\]\\^_]|space)$/.test(key),
    'must be Ctrl with a letter (not H, I, J or M), "]", "\\", "^", "_" or Space, such as "ctrl+b"',
  );

export const appSchema = z
  .object(
    {
      theme: blankIsUnset(theme).describe('A built-in theme, or a file in `themes/`. Default colab.'),
      max_auto_turns: count.describe('Turns that agents may start for each other in one chain. Default 12.'),
      require_git: flag.describe('Refuse a folder that is not a git repository. Default true.'),
      prefix_key: prefixKey.describe('The prefix. Default "ctrl+]".'),
      mouse: flag.describe('Use the mouse. Default true.'),
      debug_log: blankIsUnset(trimmed).describe('A file that gets every hook call. Needs trust.'),
      claude_model: model.describe('The model for Claude Code. Default its own.'),
      claude_role: role.describe('The role for Claude Code. Default collaborator.'),
      codex_model: model.describe('The model for Codex. Default its own.'),
      codex_role: role.describe('The role for Codex. Default collaborator.'),
      gemini_model: model.describe('The model for Gemini CLI. Default its own.'),
      gemini_role: role.describe('The role for Gemini CLI. Default collaborator.'),
      opencode_model: model.describe('The model for OpenCode. Default its own.'),
      opencode_role: role.describe('The role for OpenCode. Default collaborator.'),
      budget_tokens: count.describe('Tokens after which automatic work pauses. Default 0, no limit.'),
      budget_usd: amount.describe('The same in dollars, where a CLI reports cost.'),
      reply_reminder_minutes: amount.describe('When an overdue reply is asked for. Default 10; 0 is never.'),
      auto_restart: flag.describe('Restart an agent that crashes. Default false.'),
      max_messages_per_minute: count.describe('For each agent. Default 6000; 0 is no limit.'),
      max_helpers: count.describe('Helpers at one time. Default 4.'),
      max_helper_depth: count.describe('How deep helpers may nest. Default 2.'),
      // Dropping a blank entry could leave the empty list, which turns the gate off.
      dangerous_ops: listOf(trimmed.min(1, 'must not be blank'), '["git push"]').describe(
        'What is held, in place of every rule; [] turns the gate off. Needs trust.',
      ),
      profile: oneOf(PROFILES).describe('default, strict or unattended.'),
      // From akritrim-colab: an older name of max_auto_turns, and two keys that colab has no use for.
      auto_turn_threshold: count.describe('An older name of max_auto_turns.'),
      identity: z.unknown().describe('Accepted and ignored.'),
      role: z.unknown().describe('Accepted and ignored.'),
    },
    'must be a table',
  )
  .partial();

export const runtimeName = oneOf(RUNTIME_NAMES);

export const agentSchema = z
  .object(
    {
      runtime: runtimeName.describe(`One of ${RUNTIME_NAMES.join(', ')}. Default the name.`),
      command: listOf(text, '["npm", "run", "watch"]')
        .refine(([program]) => Boolean(program?.trim()), 'must start with a program')
        .describe('What a custom agent runs, or a program in place of the CLI. Needs trust.'),
      role: role.describe('Its role, which can be mentioned.'),
      tags: listOf(trimmed.pipe(mentionableName), '["backend"]').describe('More names to mention it by.'),
      model: model.describe('Its model.'),
      args: listOf(text, '["--verbose"]').describe('More arguments for the CLI. Needs trust.'),
      env: z
        .record(z.string().regex(/^[A-Za-z_]\w*$/), text, {
          error: ({ code }) =>
            code === 'invalid_key'
              ? 'must be named with letters, digits and "_" only'
              : 'must be a table such as { PORT = "3000" }',
        })
        .describe('More environment variables. Needs trust.'),
      dir: dir.describe('The folder that it runs in, from the top of the repository.'),
      worktree: flag.describe('Give it a git worktree and a branch of its own.'),
      auto_restart: flag.describe('Restart it if it crashes.'),
      fallback: blankIsUnset(trimmed.transform((name) => name.replace(/^@/, '')).pipe(agentName)).describe(
        'The agent that takes its work while it is at a usage limit.',
      ),
    },
    'must be a table',
  )
  .partial();

const nonBlank = trimmed.min(1, 'must not be blank').optional();

// Strict, since a mistyped `agent` would widen an allow rule to everyone.
export const ruleSchema = z
  .strictObject(
    {
      verdict: oneOf(['allow', 'ask', 'deny']),
      command: nonBlank,
      path: nonBlank,
      tool: nonBlank,
      agent: trimmed.pipe(mentionableName).optional(),
      role: trimmed.pipe(mentionableName).optional(),
      reason: nonBlank,
    },
    'must be a table with only the keys verdict, command, path, tool, agent, role and reason',
  )
  .refine(
    ({ command, path, tool }) => [command, path, tool].filter(Boolean).length === 1,
    'must have exactly one of command, path and tool',
  );

export const rolesSchema = z.record(z.string(), trimmed, 'must be a table such as security = "Look for holes."');
export const teamsSchema = z.record(
  z.string(),
  listOf(trimmed.pipe(mentionableName), '["claude", "codex"]'),
  'must be a table such as pair = ["claude", "codex"]',
);

const key = trimmed.min(1, 'must not be blank');
export const keysSchema = z.record(
  z.string(),
  z.union([key.transform((one) => [one]), z.array(key)], 'must be a key such as "ctrl+g", or a list of keys'),
  'must be a table such as zoom = "m"',
);

const WEBHOOK_FORMATS = ['json', 'slack', 'discord', 'telegram', 'ntfy'] as const;
const WEBHOOK_EVENTS = ['approval', 'question', 'flow'] as const;

export const webhookSchema = z
  .strictObject(
    {
      url: trimmed.pipe(
        z.url({
          protocol: /^https?$/,
          error: 'must be an http or https address (in a password, write # as %23, / as %2F and ? as %3F)',
        }),
      ),
      format: oneOf(WEBHOOK_FORMATS).default('json'),
      events: z.array(oneOf(WEBHOOK_EVENTS), 'must be a list such as ["approval"]').default([...WEBHOOK_EVENTS]),
      chat_id: z.union([z.int(), trimmed], "must be a chat's number or name").optional(),
      token: trimmed.regex(/^[!-~]+$/, 'must be printable ASCII, with no spaces').optional(),
    },
    'may have only url, format, events, chat_id and token',
  )
  .refine(({ format, chat_id }) => format !== 'telegram' || chat_id !== undefined, 'needs a chat_id for Telegram');

export type Webhook = z.output<typeof webhookSchema>;
export type AppValues = z.output<typeof appSchema>;
export type AppKey = keyof AppValues;
export const APP_KEYS: readonly AppKey[] = appSchema.keyof().options;
export const AGENT_KEYS: readonly string[] = agentSchema.keyof().options;

function oneOf<const Values extends readonly string[]>(values: Values): z.ZodType<Values[number]> {
  const normalised = (value: unknown): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);
  return z.preprocess(normalised, z.enum(values, `must be one of ${values.join(', ')}`));
}

function listOf(item: z.ZodType<string>, example: string): z.ZodArray<z.ZodType<string>> {
  return z.array(item, `must be a list such as ${example}`);
}

function blankIsUnset(schema: z.ZodType<string>): z.ZodType<string | undefined> {
  return z.preprocess(
    (value) => (typeof value === 'string' && value.trim() === '' ? undefined : value),
    schema.optional(),
  );
}
