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

/** The agent that a policy is made for, since a rule can apply to one agent or role alone. */
export interface PolicyAgent {
  name: string;
  role: string;
  tree: string;
}

/** An entry of `dangerousOps` or `extraOps` is a rule's id, the words of a command, or a path. */
export interface PolicyOptions {
  root: string;
  /** What is held. If this is absent, every built-in rule is. */
  dangerousOps?: string[];
  /** What is held in addition to `dangerousOps`. */
  extraOps?: string[];
  profile?: Profile;
  rules?: RuleSettings[];
  /** More folders of colab's own files, which an agent may not change without approval. */
  ownFolders?: string[];
  agent?: PolicyAgent;
}

/** A set of rules, in the form in which commands, paths and tool names are matched against them. */
export interface CompiledRules {
  /** By the name of the program. */
  commands: ReadonlyMap<string, CommandPattern[]>;
  paths: PathPattern[];
  tools: { rule: Rule; matches: (name: string) => boolean }[];
}

/** The rules that apply to one agent in one repository. */
export interface Policy {
  root: string;
  /** The real paths of the root and of the agent's working tree. */
  trees: string[];
  /** The settings turn the gate off, so nothing is held. */
  isOff: boolean;
  profile: Profile;
  /** The rules that no allow rule can override, the strictest first. */
  nonOverridable: { verdict: 'deny' | 'ask'; patterns: CompiledRules }[];
  /** The rules that hold an action for the human, unless an allow rule overrides them. */
  held: CompiledRules;
  allowed: CompiledRules;
}

/** The policy that the settings give for an agent. It is compiled once and then cached. */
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
  // This rule applies whenever the gate is on, since an agent that can change the settings could turn off any other.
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

/** An entry such as `git push` selects only that operation or path of a built-in rule, under that rule's id. */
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

/** Whether a path may also name a program. `infra/docker` does not, or it would hold every use of docker. */
function isProgramPath(entry: string): boolean {
  return !/\*|\/$/.test(entry) && /^\.?\/|(^|\/)(s?bin|scripts?)\/|\.\w+$/.test(entry);
}
