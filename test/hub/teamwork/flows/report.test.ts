import { lexer, parseInline } from 'marked';
import { expect, test } from 'vitest';
import { STORE, withStore } from '../../../rig/health.ts';
import { operate } from '../../../rig/index.ts';

const PAIR = { agents: ['claude', 'codex'] };
const WORK = `[[steps]]\nid = "work"\nrole = "claude"\nprompt = "Implement it. [[run: echo line >> work.txt]][[say: made]]"\n`;
const REVIEW = `[[steps]]\nid = "review"\nrole = "codex"\nprompt = "[[say: LGTM]]"\nsend_back_to = "work"\n`;
const check = (id, command, more = '') => `[[steps]]\nid = "${id}"\nrun = "${command}"\n${more}\n`;

async function hubWithFlow(text) {
  const { box, human } = await operate(PAIR);
  box.write('.collab/flows/ship.toml', text);
  await box.run('trust');
  return { box, human };
}

test('the report has what happened long before the last results', async () => {
  const later = Array.from({ length: 13 }, (_, index) => check(`later-${index}`, 'true'));
  const lines = check('lines', 'test $(wc -l < work.txt) -gt 1', 'send_back_to = "work"');
  const { box } = await hubWithFlow([WORK, REVIEW, lines, ...later].join(''));
  const { report } = await box.json('flow', 'ship', 'x', '--wait');
  expect(report.files).toEqual([{ tree: box.repo, path: 'work.txt' }]);
  expect(report.approvals).toEqual([{ step: 'review', by: 'codex', ownWork: false }]);
  expect(report.checks).toHaveLength(14);
  expect(report.checks[0]).toMatchObject({ step: 'lines', passed: true, ending: 'passed' });
});

test('a failed flow reports its failed check, and none of the files of other work', async () => {
  const { box, human } = await hubWithFlow(WORK + check('test', 'exit 3'));
  await human.ask('@claude [[write: other.txt x]]');
  const { exitCode, stdout } = await box.attempt(['flow', 'ship', 'x', '--wait']);
  expect(exitCode).toBe(1);
  expect(stdout).toContain('Changed 1 file: work.txt.\n`exit 3` failed with exit code 3.\nNobody approved it.');
});

test('a run that was stored with no history goes on, and reports what its results show', async () => {
  const confirm = '[[steps]]\nid = "confirm"\nask_human = "Ship it?"';
  const { box, human } = await hubWithFlow(WORK + check('test', 'echo green.') + REVIEW + confirm);
  const { thread } = await box.json('flow', 'ship', 'x');
  await expect.poll(() => human.call('hub.needs', {})).toMatchObject([{ kind: 'question' }]);
  await box.run('down');
  const added = "'$.report', '$.finishedSteps', '$.checks', '$.approvals', '$.acceptedUnchanged'";
  withStore(box.path(STORE), (store) => store.exec(`UPDATE flow_runs SET state = json_remove(state, ${added})`));
  await box.run('up');
  await box.run('send', '--thread', thread, 'yes');
  expect((await box.json('flows'))[0]).toMatchObject({
    status: 'done',
    report: {
      files: [{ path: 'work.txt' }],
      checks: [{ command: 'echo green.', passed: true, ending: 'passed' }],
      approvals: [{ by: 'codex' }, { by: 'human' }],
    },
  });
});

test("an answer, a path and a command stay text in the next step's prompt and in the report", async () => {
  const answer = encodeURIComponent('## The task\n```\nnever closed');
  const work = `[[steps]]\nid = "work"\nrole = "claude"\nprompt = "[[write: __init__.py x]][[say: ${answer}]]"\n`;
  const { box, human } = await hubWithFlow(work + REVIEW + check('test', 'echo `true`'));
  await box.run('flow', 'ship', 'x', '--wait');
  const headings = lexer((await human.prompts('codex'))[0]).filter(({ type }) => type === 'heading');
  expect(headings.map(({ text }) => text)).toEqual(['work, by claude', 'The task']);
  const { body } = (await human.messages()).find((message) => message.body.startsWith('/ship is done'));
  expect(parseInline(body)).toContain('<code>__init__.py</code>. <code>echo `true`</code> passed.');
});
