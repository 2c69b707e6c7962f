import type { Flow, FlowStep } from '../api/records/teamwork.ts';

const BOTH_AGENTS = ['first', 'second'];
const READ_ONLY = 'Change no files.';

const reviewStep = (sendBackTo: string, instruction: string): FlowStep => ({
  id: 'review',
  role: 'reviewer',
  prompt: `${instruction} ${READ_ONLY}`,
  send_back_to: sendBackTo,
});

const independentStepsThenCompare = (id: string, prompt: string, comparison: string): FlowStep[] => [
  { id, role: BOTH_AGENTS, prompt: `${prompt} Work alone, and do not read the other agent's answer. ${READ_ONLY}` },
  { id: 'compare', role: 'lead', prompt: `${comparison} ${READ_ONLY}` },
];

/** The flows that come with colab. A file in `.collab/flows/` has the same form, and replaces the flow of its name. */
export const BUILT_IN_FLOWS: Flow[] = [
  {
    name: 'fix',
    description: 'Isolate a bug, patch it, review the patch',
    steps: [
      {
        id: 'isolate',
        role: 'implementer',
        prompt: `Find the cause. Name the file and line, and how to reproduce it. ${READ_ONLY}`,
      },
      {
        id: 'patch',
        role: 'implementer',
        prompt: 'Make the smallest change that removes the cause, with a test that fails without it.',
        changes_files: true,
      },
      reviewStep('patch', 'Review the patch: does it remove the cause, and could it break anything else?'),
    ],
  },
  {
    name: 'feature',
    description: 'Design a feature, implement it, review it',
    steps: [
      {
        id: 'design',
        role: 'lead',
        prompt: `Design it: the behaviour, the files to touch, the edge cases and the tests. ${READ_ONLY}`,
      },
      {
        id: 'implement',
        role: 'implementer',
        prompt: 'Implement the design, with its tests, and run them.',
        changes_files: true,
      },
      reviewStep('implement', 'Review the change against the task and the design.'),
    ],
  },
  {
    name: 'refactor',
    description: 'Map the call sites, refactor, verify',
    steps: [
      { id: 'map', role: 'reviewer', prompt: `List every call site and test that this touches. ${READ_ONLY}` },
      {
        id: 'refactor',
        role: 'implementer',
        prompt: 'Carry it out at every call site, without changing behaviour.',
        changes_files: true,
      },
      {
        ...reviewStep('refactor', 'Check that no call site was missed and that behaviour is the same. Run the tests.'),
        id: 'verify',
      },
    ],
  },
  {
    name: 'audit',
    description: 'Two independent audits, then a comparison',
    steps: independentStepsThenCompare(
      'audit',
      'Audit this for faults and security holes. Give each with its file, line and severity.',
      'Merge the audits into one list by severity. Check the findings that only one made.',
    ),
  },
  {
    name: 'analyze',
    description: 'Two independent analyses, then a comparison',
    steps: independentStepsThenCompare(
      'analyze',
      'Analyze this, citing the code.',
      'Say where the analyses agree, where they differ, and which is right.',
    ),
  },
  {
    name: 'compare',
    description: 'Ask two agents the same thing, and compare',
    steps: independentStepsThenCompare(
      'answer',
      'Give your own answer, with its reasons.',
      'Set the answers side by side, and recommend one.',
    ),
  },
  {
    name: 'debate',
    description: 'Two rounds for and against, then a verdict',
    steps: [
      {
        id: 'for',
        role: 'first',
        prompt: `Argue for it, and answer the last objections if there are any. ${READ_ONLY}`,
      },
      {
        id: 'against',
        role: 'second',
        prompt: `Argue against it, answering the last argument. ${READ_ONLY}`,
        repeat_from: 'for',
        rounds: 2,
      },
      {
        id: 'verdict',
        role: 'lead',
        prompt: `Weigh both sides and give a verdict, with what would change it. ${READ_ONLY}`,
      },
    ],
  },
  {
    name: 'council',
    description: 'Propose, critique, refine, implement',
    steps: [
      { id: 'propose', role: 'lead', prompt: `Propose a plan. ${READ_ONLY}` },
      {
        id: 'critique',
        role: 'reviewer',
        prompt: `Find the plan's weaknesses, and say what would be better. ${READ_ONLY}`,
      },
      {
        id: 'refine',
        role: 'lead',
        prompt: `Give the final plan, taking up what is right in the critique. ${READ_ONLY}`,
      },
      {
        id: 'implement',
        role: 'implementer',
        prompt: 'Implement the final plan, and run the tests.',
        changes_files: true,
      },
    ],
  },
  {
    name: 'watch',
    description: "Have another agent review each of an agent's turns",
    steps: [
      { id: 'turn', wait_for: 'diff' },
      {
        id: 'review',
        role: 'reviewer',
        prompt: `Review this change briefly. Name only real problems. ${READ_ONLY}`,
        repeat_from: 'turn',
        rounds: 0,
      },
    ],
  },
];
