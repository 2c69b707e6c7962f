import { statSync } from 'node:fs';
import { recordLaunch } from '../../../src/hub/agents/launch/history.ts';
import { Transcripts } from '../../../src/hub/agents/transcripts/transcripts.ts';
import { openDatabase } from '../../../src/hub/store/open.ts';
import { Store } from '../../../src/hub/store/store.ts';
import { sandbox } from '../support/cleanup.ts';
import { connect } from '../support/clients.ts';
import { medians, timed } from '../support/timing.ts';

const STORE = '.collab/session/colab.db';
const [TURNS_A_DAY, CALLS_A_TURN] = [100, 20];
/** A tenth are whole files and logs, and the mean is 5 KB. */
const RESULT_LENGTHS = [40, 100, 200, 300, 500, 900, 2000, 4000, 12_000, 30_000];

export async function months() {
  const hubs = [await hubAfter(90), await hubAfter(9)];
  const row = (name: string, unit: string, [colab, early]: number[]) => ({
    measure: `${name}, after 90 days`,
    unit,
    colab,
    baseline: ['9 days', early],
  });
  const time = (work) => medians(5, ...hubs.map((hub) => () => timed(() => work(hub))));
  return [
    row(
      'The store',
      'MB',
      hubs.map(({ box }) => statSync(box.path(STORE)).size / 2 ** 20),
    ),
    row('`colab status`', 'ms', await time(({ box }) => box.run('status'))),
    row('`read_turns`', 'ms', await time(({ human }) => human.call('sessions.turns', { agent: 'claude' }))),
  ];
}

async function hubAfter(days: number) {
  const box = sandbox();
  await box.run('notes');
  await box.run('down');
  const store = new Store(openDatabase(box.path(STORE)));
  const transcripts = new Transcripts(box.repo, store);
  for (let day = 0; day < days; day++) {
    const launch = `day-${day}`;
    store.transaction(() => {
      recordLaunch(store, launch, { name: 'claude', runtime: 'claude', env: {} });
      for (let turn = 0; turn < TURNS_A_DAY; turn++) addTurn((kind, text) => transcripts.add(launch, kind, text));
    });
  }
  store.close();
  await box.run('up');
  return { box, human: await connect(box) };
}

function addTurn(add) {
  add('prompt', 'Please fix it. '.repeat(20));
  for (let call = 0; call < CALLS_A_TURN; call++) {
    add('tool', `Bash: npm test -- part${call}`);
    add('result', 'some text\n'.repeat(RESULT_LENGTHS[call % RESULT_LENGTHS.length] / 10));
  }
  add('answer', 'It is fixed. '.repeat(60));
}
