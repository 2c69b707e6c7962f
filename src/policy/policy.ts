import { resolve } from 'node:path';
import memoize from 'memoize';
import picomatch from 'picomatch';
import { realPath } from '../lib/system/disk.ts';
import { denyAndAskRulesIn } from '../settings/load.ts';
import type { Profile, RuleSettings, Settings } from '../settings/settings.ts';
import { COLAB_ITSELF } from './rules/builtin/colab.ts';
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

export interface CompiledRules {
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
  isOff: boolean;
  profile: Profile;
  /** What no allow rule lifts, the strictest first. */
  nonOverridable: { verdict: 'deny' | 'ask'; patterns: CompiledRules }[];
  held: CompiledRules;
  allowed: CompiledRules;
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
  const held = entries.map((entry) => entry.trim()).flatMap((entry) => (entry === '' ? [] : [ruleForEntry(entry)]));
  const agentRules = rules.filter(
    (rule) => (rule.agent ?? agent?.name) === agent?.name && (rule.role ?? agent?.role) === agent?.role,
  );
  const userRules = (verdict: RuleSettings['verdict']): Rule[] =>
    agentRules.filter((rule) => rule.verdict === verdict).map(ruleFromSettings);
  // Whatever else is held, an agent that could change the settings could lift it.
  const colabRule = {
    ...COLAB_ITSELF,
    paths: [...(COLAB_ITSELF.paths ?? []), ...ownFolders.map((folder) => folder.replace(/[*?[\](){}]/g, '\\$&'))],
  };
  return {
    root,
    trees: [root, agent?.tree ?? root].map((tree) => realPath(tree)),
    isOff: held.length === 0 && profile !== 'strict' && agentRules.every(({ verdict }) => verdict === 'allow'),
    profile,
    nonOverridable: [
      { verdict: 'deny', patterns: compile(userRules('deny'), root) },
      { verdict: 'ask', patterns: compile([...userRules('ask'), colabRule], root) },
    ],
    held: compile(
      held.filter(({ id }) => id !== COLAB_ITSELF.id),
      root,
    ),
    allowed: compile(userRules('allow'), root),
  };
}

function compile(rules: Rule[], root: string): CompiledRules {
  const commands = new Map<string, CommandPattern[]>();
  for (const pattern of rules.flatMap(commandPatterns)) {
    commands.set(pattern.program, [...(commands.get(pattern.program) ?? []), pattern]);
  }
  const tools = rules.flatMap((rule) => (rule.tool ? [{ rule, matches: toolMatcher(rule.tool) }] : []));
  return { commands, tools, paths: rules.flatMap((rule) => pathPatterns(rule, root)) };
}

/** Claude and Codex say `mcp__server__tool`, and Gemini `mcp_server_tool`. Codex also turns `-` into `_`. */
function toolMatcher(glob: string): (name: string) => boolean {
  const normalize = (name: string): string => name.replace(/[_-]+/g, '_');
  const isMatch = picomatch([normalize(glob), `mcp_${normalize(glob)}`, `mcp_*_${normalize(glob)}`], {
    nocase: true,
    bash: true,
  });
  return (name) => isMatch(normalize(name));
}

function ruleFromSettings({ verdict, command, path, tool, reason }: RuleSettings): Rule {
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

function ruleForEntry(entry: string): Rule {
  const words = entry.split(/\s+/).join(' ');
  return [...RULES, UNREADABLE].find(({ id }) => id === entry) ?? matchingPartOfBuiltIn(words) ?? customRule(words);
}

function matchingPartOfBuiltIn(entry: string): Rule | undefined {
  const withoutDecoration = (path: string): string => path.replace(/^\.\/|\/(\*\*?)?$/g, '').toLowerCase();
  return RULES.map((rule) => ({
    ...rule,
    operations: rule.operations?.filter(({ spellings, partial }) => !partial && spellings.includes(entry)) ?? [],
    paths: rule.paths?.filter((path) => withoutDecoration(path) === withoutDecoration(entry)) ?? [],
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
