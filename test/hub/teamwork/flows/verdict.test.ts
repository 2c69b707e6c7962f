import { expect, test } from 'vitest';
import { isMeantToChangeFiles } from '../../../../src/hub/teamwork/flows/incomplete-answers.ts';
import { humanAgrees, humanVerdictOf, VERDICT_REQUEST, verdictOf } from '../../../../src/hub/teamwork/flows/verdict.ts';

test.each([
  'VERDICT: APPROVE',
  'Fine.\n**Verdict:** approve',
  '## Verdict\n\n✅ **Approved**',
  'One nit, but it can wait. Final verdict: APPROVE with nits',
  '```\nVERDICT: APPROVE\n```',
  'VERDICT: APPROVE (not "VERDICT: REVISE")',
  'VERDICT: APPROVE\nThe verdict parser is fine too.',
  `You said: ${VERDICT_REQUEST}\n\nVERDICT: APPROVE`,
  'LGTM',
  'LGTM 👍',
  'I read it and ran the tests. Looks good to me!',
  'Approved: the cause is gone.',
  'I approve.',
])('%j approves', (answer) => {
  expect(verdictOf(answer)).toBe('approve');
});

test.each([
  'VERDICT: APPROVE\nOn second thoughts.\nVerdict - changes requested',
  'REJECT: it leaks',
  'The verdict is: not approved',
  'Verdict: REQUEST_CHANGES',
  'It does not work, so VERDICT: REVISE',
  'Looks good overall.\r\n\r\n`VERDICT: REVISE`\r\n',
  'VERDICT: REVISE\nOnce that is mended I would say VERDICT: APPROVE.',
  'Revise the loop, which never ends.',
])('%j sends the work back', (answer) => {
  expect(verdictOf(answer)).toBe('revise');
});

test.each([
  '',
  'ok',
  'No changes requested.',
  VERDICT_REQUEST,
  'VERDICT: APPROVE or REVISE',
  '> VERDICT: APPROVE\n\nThat was the last round.',
  'The fixture has:\n```\nfirst\nVERDICT: APPROVE\n```\nI am still reading.',
  "I can't give VERDICT: APPROVE yet.",
  'VERDICT: APPROVE once the test is added',
  'VERDICT: APPROVE\nOn second thoughts.\nVerdict: unsure',
  'LGTM, but the lock leaks.',
  'Looks good. However, the test is missing.',
  'LGTM?',
  'If you add a test, VERDICT: APPROVE',
  'Passed: 12 tests.\nI have yet to read the patch.',
  'Rejected promises are handled now.',
  'Approved users can now log in.',
])('%j is no verdict', (answer) => {
  expect(verdictOf(answer)).toBeUndefined();
});

test.each([
  ['yes', 'approve'],
  ['accept', 'approve'],
  ['approve, I read it', 'approve'],
  ['no, add a test', 'revise'],
  ['revise add a test', 'revise'],
  ['no idea', undefined],
  ['ok, edit total.js then', undefined],
  ['Accept negative totals too', undefined],
])("the human's %j at a stall is the verdict %s", (reply, verdict) => {
  expect(humanVerdictOf(reply)).toBe(verdict);
});

test.each([
  ['Not yet, the tests are missing', false],
  ["don't", false],
  ['No answer was given.', false],
  ['Reject it for now', false],
  ['Now ship it', true],
  ['Use Postgres', true],
])("the human's %j passes: %s", (answer, passes) => {
  expect(humanAgrees(answer)).toBe(passes);
});

test.each([
  [{ prompt: 'Implement the task.' }, true],
  [{ prompt: 'Implement the task.', changes_files: false }, false],
  [{ prompt: 'Setze es um.', changes_files: true }, true],
  [{ prompt: 'Explain how you would implement it.', role: 'implementer' }, false],
  [{ prompt: 'Patch review: is it right?', send_back_to: 'plan' }, false],
  [{ prompt: 'Fix any lint errors.' }, false],
  [{ prompt: 'Implementation notes, please.' }, false],
])('the step %j must change files: %s', (step, expected) => {
  expect(isMeantToChangeFiles({ id: 'work', ...step })).toBe(expected);
});
