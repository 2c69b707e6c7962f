import * as z from 'zod';
import { agentName } from '../../api/names.ts';
import { RUNTIME_NAMES } from '../../api/runtimes.ts';
import { ColabError } from '../../lib/errors.ts';
import { encodingWarnings } from '../read-write.ts';
import { describeMistypedRuleId } from '../rule-ids.ts';
import {
  type AppValues,
  agentSchema,
  appSchema,
  keysSchema,
  rolesSchema,
  ruleSchema,
  runtimeName,
  teamsSchema,
  type Webhook,
  webhookSchema,
} from '../schema.ts';
import type { AgentSettings, RuleSettings } from '../settings.ts';
import { withEncodingNote } from '../toml/guessed-encoding.ts';
import { type LocateMessage, readTomlFile } from '../toml/read-file.ts';
import { formatKey, formatValue, type TomlTable } from '../toml/syntax.ts';
import { unknownKeys } from './unknown-keys.ts';

export interface SettingsFile {
  app: AppValues;
  agents: AgentSettings[];
  rules: RuleSettings[];
  webhooks: Webhook[];
  keys: Record<string, string[]>;
  roles: Record<string, string>;
  teams: Record<string, string[]>;
  warnings: string[];
}

const fileSchema = z.object({
  app: appSchema.default({}),
  webhooks: z.array(webhookSchema, 'must be written as [[webhooks]] tables').default([]),
  keys: keysSchema.default({}),
  roles: rolesSchema.default({}),
  teams: teamsSchema.default({}),
  rules: z.array(ruleSchema, 'must be written as [[rules]] tables').default([]),
  agents: z.record(z.string(), agentSchema, 'must hold one [agents.NAME] table for each agent').default({}),
});

/** Reads and checks one settings file. A missing file is an empty one. */
export function readSettingsFile(path: string, displayName: string): SettingsFile {
  const { data, document, locateMessage, assumed } = readTomlFile(path, displayName, fileSchema, { isProse });
  const { app, agents, rules, roles, teams, keys, webhooks } = data;
  const mistyped = app.dangerous_ops?.map(describeMistypedRuleId).find(Boolean);
  if (mistyped) throw new ColabError(locateMessage(['app', 'dangerous_ops'], mistyped));
  return {
    app: { ...app, max_auto_turns: app.max_auto_turns ?? app.auto_turn_threshold },
    agents: agentsOf(agents, locateMessage),
    rules,
    webhooks,
    keys: withLowerCaseKeys(keys),
    roles: Object.fromEntries(
      Object.entries(withLowerCaseKeys(roles)).map(([role, instructions]) => [
        role,
        withEncodingNote(instructions, assumed),
      ]),
    ),
    teams: withLowerCaseKeys(teams),
    warnings: [
      ...encodingWarnings(displayName, assumed),
      ...unknownKeys(document).map((unknown) => locateMessage(unknown.path, unknown.message)),
    ],
  };
}

/** Role instructions and rules' reasons are prose. So are unknown and ignored keys, whose values are unused. */
function isProse(path: readonly string[]): boolean {
  const table = path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), '') as TomlTable;
  return /^(roles\..*|rules\.reason|app\.(identity|role))$/.test(path.join('.')) || unknownKeys(table).length > 0;
}

function agentsOf(tables: Record<string, z.output<typeof agentSchema>>, locateMessage: LocateMessage): AgentSettings[] {
  const agents = new Map<string, AgentSettings>();
  for (const [key, table] of Object.entries(tables)) {
    const refusal = (problem: string): ColabError =>
      new ColabError(locateMessage(['agents', key], `[agents.${formatKey(key)}] ${problem}.`));
    const { data: name, error } = agentName.safeParse(key);
    if (name === undefined) throw refusal(`needs another name: ${formatValue(key)} ${error?.issues[0]?.message}`);
    if (agents.has(name)) throw refusal('is defined twice: names ignore letter case');
    const runtime = table.runtime ?? runtimeName.safeParse(name).data;
    if (runtime === undefined) throw refusal(`needs a runtime, one of ${RUNTIME_NAMES.join(', ')}`);
    if (runtime === 'custom' && table.command === undefined) {
      throw refusal('needs a command, such as command = ["npm", "run", "watch"]');
    }
    if (table.fallback === name) {
      const problem = `agents.${formatKey(key)}.fallback must name another agent, got ${formatValue(name)}.`;
      throw new ColabError(locateMessage(['agents', key, 'fallback'], problem));
    }
    agents.set(name, { name, args: [], env: {}, worktree: false, ...table, runtime, tags: [...new Set(table.tags)] });
  }
  return [...agents.values()];
}

function withLowerCaseKeys<Value>(table: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key.toLowerCase(), value]));
}
