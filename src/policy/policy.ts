import { resolve } from 'node:path';
import memoize from 'memoize';
import picomatch from 'picomatch';
import { realPath } from '../lib/system/disk.ts';
import { denyAndAskRulesIn } from '../settings/load.ts';
import type { Profile, RuleSettings, Settings } from '../settings/settings.ts';
import { COLAB } from './rules/builtin/colab.ts';
import { RULES, UNREADABLE } from './rules/builtin/index.ts';
import { type CommandPattern, commandPatterns } from './rules/command-patterns.ts';
import { type PathPattern, pathPatterns } from './rules/path-patterns.ts';
import type { Rule } from './rules/rule.ts';

export interface PolicyAgent {
  name: string;
  role: string;
  tree: string;
}

/** An entry is a rule's id, command words or a path. */
export interface PolicyOptions {
  root: string;
  /** Absent: every rule. Otherwise only these are held. */
  dangerousOps?: string[];
  /** Held as well. */
  extraOps?: string[];
  profile?: Profile;
  rules?: RuleSettings[];
  ownFolders?: string[];
  agent?: PolicyAgent;
}

export interface Patterns {
  /** By program. */
  commands: ReadonlyMap<string, CommandPattern[]>;
  paths: PathPattern[];
  tools: { rule: Rule; matches: (name: string) => boolean }[];
}

export interface Policy {
  root: string;
  /** The real paths of the root and of the agent's working tree. */
  trees: string[];
  /** Nothing is held. */
  off: boolean;
  profile: Profile;
  /** What no allow rule lifts, the strictest first. */
  firm: { verdict: 'deny' | 'ask'; patterns: Patterns }[];
  held: Patterns;
  allowed: Patterns;
}

export function policyFor(settings: Settings, root: string, agent?: PolicyAgent): Policy {
  return policiesOf(settings)(root, agent);
}

/** Reloading makes a new settings object, which drops the policies that were cached for the old one. */
const policiesOf = memoize(
  (settings: Settings) =>
    memoize(
      (root: string, agent: PolicyAgent | undefined) => {
        const rules = [...settings.rules, ...denyAndAskRulesIn(root, agent?.tree ?? root)];
        return createPolicy({ ...settings, rules, root, agent });
      },
      { cacheKey: ([root, agent]) => [root, agent?.name, agent?.role, agent?.tree].join('\0') },
    ),
  { cache: new WeakMap() },
);

export function createPolicy(options: PolicyOptions): Policy {
  const { dangerousOps, extraOps = [], profile = 'default', rules = [], ownFolders = [], agent } = options;
  const root = resolve(options.root);
  const entries = [...(dangerousOps ?? RULES.map(({ id }) => id)), ...extraOps];
  const held = entries.map((entry) => entry.trim()).flatMap((entry) => (entry === '' ? [] : [ruleFor(entry)]));
  const own = rules.filter(
    (rule) => (rule.agent ?? agent?.name) === agent?.name && (rule.role ?? agent?.role) === agent?.role,
  );
  const users = (verdict: RuleSettings['verdict']): Rule[] =>
    own.filter((rule) => rule.verdict === verdict).map(usersRule);
  // Whatever else is held, an agent that could change the settings could lift it.
  const colab = {
    ...COLAB,
    paths: [...(COLAB.paths ?? []), ...ownFolders.map((folder) => folder.replace(/[*?[\](){}]/g, '\\$&'))],
  };
  return {
    root,
    trees: [root, agent?.tree ?? root].map((tree) => realPath(tree)),
    off: held.length === 0 && profile !== 'strict' && own.every(({ verdict }) => verdict === 'allow'),
    profile,
    firm: [
      { verdict: 'deny', patterns: compile(users('deny'), root) },
      { verdict: 'ask', patterns: compile([...users('ask'), colab], root) },
    ],
    held: compile(
      held.filter(({ id }) => id !== COLAB.id),
      root,
    ),
    allowed: compile(users('allow'), root),
  };
}

function compile(rules: Rule[], root: string): Patterns {
  const commands = new Map<string, CommandPattern[]>();
  for (const pattern of rules.flatMap(commandPatterns)) {
    commands.set(pattern.program, [...(commands.get(pattern.program) ?? []), pattern]);
  }
  const tools = rules.flatMap((rule) => (rule.tool ? [{ rule, matches: toolMatcher(rule.tool) }] : []));
  return { commands, tools, paths: rules.flatMap((rule) => pathPatterns(rule, root)) };
}

/** Claude and Codex say `mcp__server__tool`, and Gemini `mcp_server_tool`. Codex also turns `-` into `_`. */
function toolMatcher(glob: string): (name: string) => boolean {
  const plain = (name: string): string => name.replace(/[_-]+/g, '_');
  const isMatch = picomatch([plain(glob), `mcp_${plain(glob)}`, `mcp_*_${plain(glob)}`], { nocase: true, bash: true });
  return (name) => isMatch(plain(name));
}

function usersRule({ verdict, command, path, tool, reason }: RuleSettings): Rule {
  const what = `"${command ?? path ?? tool}"`;
  return {
    id: 'custom',
    reason:
      reason ?? (verdict === 'ask' ? `The settings hold ${what} for approval.` : `The settings ${verdict} ${what}.`),
    operations: command ? [{ spellings: [command.split(/\s+/).join(' ')] }] : [],
    paths: path ? [path] : [],
    tool,
  };
}

function ruleFor(entry: string): Rule {
  const words = entry.split(/\s+/).join(' ');
  return [...RULES, UNREADABLE].find(({ id }) => id === entry) ?? partOfBuiltIn(words) ?? customRule(words);
}

function partOfBuiltIn(entry: string): Rule | undefined {
  const bare = (path: string): string => path.replace(/^\.\/|\/(\*\*?)?$/g, '').toLowerCase();
  return RULES.map((rule) => ({
    ...rule,
    operations: rule.operations?.filter(({ spellings, partial }) => !partial && spellings.includes(entry)) ?? [],
    paths: rule.paths?.filter((path) => bare(path) === bare(entry)) ?? [],
  })).find(({ operations, paths }) => operations.length + paths.length > 0);
}

/** A single word such as `deploy.sh` could be a program or a file, so it is held as both. */
function customRule(entry: string): Rule {
  const isPath = !entry.includes(' ') && /[/.*]|^[A-Z]/.test(entry);
  return {
    id: 'custom',
    reason: `The settings hold "${entry}" for approval.`,
    operations: isPath && !isProgramPath(entry) ? [] : [{ spellings: [entry] }],
    paths: isPath ? [entry] : [],
  };
}

/** `infra/docker` must not hold the program docker. */
function isProgramPath(entry: string): boolean {
  return !/\*|\/$/.test(entry) && /^\.?\/|(^|\/)(s?bin|scripts?)\/|\.\w+$/.test(entry);
}
