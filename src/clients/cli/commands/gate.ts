import type { Command } from 'commander';
import { describeApproval, describeContinued, describeGrants, describeHalt } from '../../common/describe.ts';
import { unknownAgent } from '../../common/typos.ts';
import { type CommonOptions, jsonOption, wholeNumber, withHub } from '../with-hub.ts';

export function addGateCommands(program: Command): void {
  program
    .command('approvals')
    .description('list the calls that wait for you')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const pending = await call('approvals.list', {});
        return { data: pending, text: pending.map(describeApproval).join('\n\n') || 'No request is waiting.' };
      }),
    );

  program
    .command('approve <id>')
    .description('let a held call run, once')
    .option('--always', 'let the agent repeat that exact command until it stops')
    .addOption(jsonOption())
    .action((id: string, options: CommonOptions & { always?: boolean }) =>
      withHub(options, async ({ call }) => {
        const approval = await call('approvals.approve', { id, always: options.always });
        return { data: approval, text: `Approved for ${approval.agent}: ${approval.subject}` };
      }),
    );

  program
    .command('deny <id>')
    .description('refuse a held call')
    .option('--reason <text>', 'what to tell the agent')
    .addOption(jsonOption())
    .action((id: string, options: CommonOptions & { reason?: string }) =>
      withHub(options, async ({ call }) => {
        const approval = await call('approvals.deny', { id, reason: options.reason });
        return { data: approval, text: `Denied for ${approval.agent}: ${approval.subject}` };
      }),
    );
  program
    .command('halt')
    .description('interrupt every agent and deny every tool call')
    .option('--kill', 'also end the agents, and all they started')
    .addOption(jsonOption())
    .action((options: CommonOptions & { kill?: boolean }) =>
      withHub(options, async ({ call }) => {
        const data = await call('hub.halt', { kill: options.kill });
        return { data, text: describeHalt(data.agents, options.kill) };
      }),
    );
  program
    .command('continue')
    .description('let the agents go on after a halt or a pause')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const data = await call('hub.continue', {});
        return { data, text: describeContinued(data) };
      }),
    );
  program
    .command('audit')
    .description('list the calls that were held or denied, and who decided')
    .option('--agent <name>', "only this agent's")
    .option('--limit <count>', 'how many', wholeNumber, 50)
    .addOption(jsonOption())
    .action((options: CommonOptions & { agent?: string; limit: number }) =>
      withHub(options, async ({ call }) => {
        const decided = await call('approvals.audit', options);
        return {
          data: decided,
          text:
            decided.map(describeApproval).join('\n\n') ||
            ((await unknownAgent(call, options.agent)) ?? 'No call has been held.'),
        };
      }),
    );
  program
    .command('grants')
    .description('list the commands that agents may repeat')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const grants = await call('grants.list', {});
        return { data: grants, text: describeGrants(grants) };
      }),
    );
  program
    .command('revoke <id>')
    .description('take a grant back')
    .addOption(jsonOption())
    .action((id: string, options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const grant = await call('grants.revoke', { id });
        return { data: grant, text: `Revoked for ${grant.agent}: ${grant.command}` };
      }),
    );
}
