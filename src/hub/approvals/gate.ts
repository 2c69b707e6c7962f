import type { Approval } from '../../api/records/approvals.ts';
import { COLAB, HUMAN } from '../../api/records/mail.ts';
import type { ParsedAction } from '../../policy/action.ts';
import { branchSwitchVerdict } from '../../policy/checks/branch-switch.ts';
import { reviewerEditVerdict } from '../../policy/checks/reviewer.ts';
import { judge } from '../../policy/judge.ts';
import { type Policy, policyFor } from '../../policy/policy.ts';
import type { Verdict } from '../../policy/verdict.ts';
import type { LiveSettings } from '../../settings/live.ts';
import type { HostedAgent } from '../agents/hosted-agent.ts';
import type { Roster } from '../agents/roster.ts';
import type { ToolDecision } from '../agents/runtimes/runtime.ts';
import type { ApprovalRequest, Approvals } from './approvals.ts';
import type { ParsedCall } from './call-parser.ts';
import type { Grants } from './grants.ts';
import type { HaltSwitch } from './halt.ts';
import { CLI_PROMPT_RULE, type HeldCalls } from './held-calls.ts';
import { impactOf } from './impact.ts';
import { previewOf } from './preview.ts';

const HALTED: Verdict = { verdict: 'deny', rule: 'halt', reason: 'The user has halted all agents. End your turn now.' };

interface Services {
  root: string;
  settings: LiveSettings;
  approvals: Approvals;
  grants: Grants;
  halt: HaltSwitch;
  heldCalls: HeldCalls;
  roster: Roster;
}

type Objection = Verdict & { action: ParsedAction | undefined };

/** Decides each tool call, holding the dangerous ones for the human. `hookClosed` aborts if the agent stops waiting. */
export class Gate {
  /** The approved calls that have not finished, so that the CLI's own prompt does not ask the human again. */
  readonly #approvedCalls = new WeakMap<HostedAgent, Set<string>>();

  constructor(private readonly services: Services) {}

  async decide(agent: HostedAgent, call: ParsedCall, hookClosed: AbortSignal): Promise<ToolDecision> {
    this.#approvedCalls.get(agent)?.delete(call.subject);
    const objection = await this.#withBranchSwitch(this.#objectionTo(agent, call), agent, call);
    if (!objection) return { outcome: 'pass' };
    const decision = await this.#resolveObjection(agent, call, objection, hookClosed);
    if (decision.outcome === 'approved')
      this.#approvedCalls.set(agent, (this.#approvedCalls.get(agent) ?? new Set<string>()).add(call.subject));
    return decision;
  }

  /** Puts the CLI's own permission prompt to the human as a request, unless the human has just approved that call. */
  async decideCliPrompt(agent: HostedAgent, call: ParsedCall, hookClosed: AbortSignal): Promise<ToolDecision> {
    if (this.#approvedCalls.get(agent)?.delete(call.subject)) return { outcome: 'approved' };
    const verdict = this.services.settings.current.profile === 'unattended' ? 'deny' : 'ask';
    const why = verdict === 'deny' ? ' The unattended profile denies in place of asking.' : '';
    const reason = `${agent.name}'s own permission settings ask about this.${why}`;
    return this.#resolveObjection(
      agent,
      call,
      { verdict, rule: CLI_PROMPT_RULE, reason, action: call.actions[0] },
      hookClosed,
    );
  }

  noteFinished(agent: HostedAgent, { subject }: ParsedCall): void {
    this.#approvedCalls.get(agent)?.delete(subject);
    this.services.heldCalls.closeCliPrompt(agent, subject);
  }

  #objectionTo(agent: HostedAgent, { actions }: ParsedCall): Objection | undefined {
    if (this.services.halt.current) return { ...HALTED, action: actions[0] };
    const policy = this.#policyFor(agent);
    const verdicts = actions.map((action) => ({ action, ...judge(action, policy) }));
    return (
      verdicts.find(({ verdict }) => verdict === 'deny') ??
      verdicts.find(({ verdict }) => verdict === 'ask') ??
      reviewerEditVerdict(agent.spec.role, actions, policy)
    );
  }

  /** A call gets only one request, so a switch of branch adds its reason to that of any other rule. */
  async #withBranchSwitch(
    objection: Objection | undefined,
    agent: HostedAgent,
    { actions }: ParsedCall,
  ): Promise<Objection | undefined> {
    if (objection?.verdict === 'deny') return objection;
    const others = this.services.roster
      .all()
      .filter((other) => other !== agent && (other.state === 'working' || other.work.turns.length > 0))
      .map(({ name, launch }) => ({ name, tree: launch.tree }));
    const switchVerdict = await branchSwitchVerdict(actions, others, this.#policyFor(agent));
    return objection && switchVerdict
      ? { ...objection, reason: `${objection.reason} ${switchVerdict.reason}` }
      : (objection ?? switchVerdict);
  }

  /** Denies the call, approves it by a grant, or holds it until the human decides. */
  async #resolveObjection(
    agent: HostedAgent,
    call: ParsedCall,
    objection: Objection,
    hookClosed: AbortSignal,
  ): Promise<ToolDecision> {
    const { approvals, grants, halt, heldCalls } = this.services;
    const { action, verdict, rule, reason, span = null, via = [] } = objection;
    const where = { kind: action?.kind ?? 'tool', cwd: action?.cwd ?? agent.launch.program.cwd };
    const [change, impact] = await Promise.all([
      previewOf(call),
      action && verdict === 'ask' ? impactOf(action, this.#policyFor(agent)) : [],
    ]);
    const request: ApprovalRequest = {
      ...where,
      agent: agent.name,
      rule: rule ?? '',
      reason,
      span,
      via,
      subject: call.subject,
      change,
      impact,
    };
    if (verdict === 'deny' || halt.current)
      return decisionOf(approvals.recordDecided(request, 'denied', COLAB, halt.current ? HALTED.reason : reason));
    const grant = grants.use(request);
    if (grant) return decisionOf(approvals.recordDecided(request, 'approved', HUMAN, `By grant ${grant.id}.`));
    return decisionOf(await agent.whileHeld(heldCalls.hold(request, hookClosed)));
  }

  #policyFor({ spec: { name, role }, launch }: HostedAgent): Policy {
    return policyFor(this.services.settings.current, this.services.root, { name, role, tree: launch.tree });
  }
}

function decisionOf({ status, rule, decidedBy, note }: Approval): ToolDecision {
  if (status === 'approved') return { outcome: 'approved' };
  const who = decidedBy === COLAB ? 'colab' : 'The user';
  const reason = `${who} denied this call (rule ${rule}).${note ? ` Reason: ${note}` : ''}\nDo not try another way to do the same thing.`;
  return { outcome: 'denied', reason };
}
