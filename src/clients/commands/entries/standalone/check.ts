import { locateRepository } from '../../../../api/location/repository.ts';
import { DEFAULT_ROLE } from '../../../../api/records/agents.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { shellQuote } from '../../../../lib/system/programs.ts';
import { parseJson } from '../../../../lib/text/decode.ts';
import { parseAction } from '../../../../policy/action.ts';
import { reviewerEditVerdict } from '../../../../policy/checks/reviewer.ts';
import { judge } from '../../../../policy/judge.ts';
import { policyFor } from '../../../../policy/policy.ts';
import type { Verdict } from '../../../../policy/verdict.ts';
import { loadSettings } from '../../../../settings/load.ts';
import type { Output } from '../../define.ts';
import { print, warn } from '../../shell/output.ts';
import { readStandardInput } from '../../shell/standard-input.ts';
import type { CheckOptions } from '../gate.ts';

const MAX_BATCH_MEGABYTES = 64;
const UNREADABLE = { verdict: 'ask', rule: 'unreadable', reason: 'Expected a line such as {"command": "git push"}.' };

export async function check(options: CheckOptions): Promise<Output | undefined> {
  const { words, stdin } = options;
  if (words[0]?.startsWith('-')) throw new ColabError(`check has no option ${words[0]}.`, 'usage');
  if (words.length > 0 === Boolean(stdin))
    throw new ColabError('Give either a command in quotes, as in: colab check "git push", or --stdin.', 'usage');
  const verdictOn = commandJudge(options);
  if (!stdin) {
    const command = words.length === 1 ? words.join('') : words.map(quotedIfNeeded).join(' ');
    const verdict = verdictOn(command);
    return { data: verdict, text: explain(verdict, command) };
  }
  for (const line of (await readStandardInput(MAX_BATCH_MEGABYTES)).text.split('\n')) {
    if (line.trim() === '') continue;
    const command = commandIn(line);
    // A bad line gets an answer too, so that the answers stay in step with the lines.
    print({ data: command === undefined ? UNREADABLE : verdictOn(command), text: '' }, { json: true });
  }
  return undefined;
}

function commandJudge(options: CheckOptions): (command: string) => Verdict {
  const { root, tree, cwd } = locateRepository();
  const settings = loadSettings(root, process.env);
  warn(settings.warnings);
  if (settings.untrusted && !options.json && !options.stdin)
    warn(['Some of this repository\'s settings apply only after "colab trust".']);
  const name = options.agent?.toLowerCase() ?? '';
  const configured = settings.agents.find((agent) => agent.name === name);
  const byRuntime = Object.entries(settings.defaults).find(
    ([runtime]) => runtime === (configured?.runtime ?? name),
  )?.[1];
  const role = options.role?.toLowerCase() ?? configured?.role ?? byRuntime?.role ?? (name && DEFAULT_ROLE);
  const policy = policyFor(settings, root, { name, role, tree });
  const rules = settings.rules.filter(({ verdict }) => verdict !== 'allow');
  const withoutAllowRules = policyFor({ ...settings, rules }, root, { name, role, tree });
  return (command) => {
    const action = parseAction({ kind: 'command', command, cwd });
    const verdict = judge(action, policy);
    if (verdict.verdict !== 'allow') return verdict;
    const edit = reviewerEditVerdict(role, [action], policy);
    if (edit) return { verdict: edit.verdict, rule: edit.rule, reason: edit.reason };
    const { rule } = rules.length < settings.rules.length ? judge(action, withoutAllowRules) : verdict;
    return rule ? { ...verdict, reason: `An allow rule in the settings lifts ${rule}.` } : verdict;
  };
}

/** Puts back the quotes that the user's shell has taken off. */
function quotedIfNeeded(word: string): string {
  return /\s|^$/.test(word) ? shellQuote(word) : word;
}

function commandIn(line: string): string | undefined {
  const value = parseJson(line);
  return value instanceof Object && 'command' in value && typeof value.command === 'string' ? value.command : undefined;
}

function explain({ verdict, rule, reason, span, via }: Verdict, command: string): string {
  const lines = [`${verdict}${rule ? ` (${rule})` : ''}: ${reason}`];
  if (span) lines.push(`  part: ${command.slice(...span)}`);
  if (via) lines.push(`  via:  ${via.join(' → ')}`);
  return lines.join('\n');
}
