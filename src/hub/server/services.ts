import { describeOutage } from '../../api/describe/outage.ts';
import { durablePath, sessionPath } from '../../api/location/paths.ts';
import { isRemote, splitAddress } from '../../api/records/links.ts';
import { HUMAN } from '../../api/records/mail.ts';
import { LiveSettings } from '../../settings/live.ts';
import { SETTINGS_FILE } from '../../settings/paths.ts';
import { UserFiles } from '../../settings/user-files.ts';
import { Roster } from '../agents/roster.ts';
import { Transcripts } from '../agents/transcripts/transcripts.ts';
import { Budget } from '../agents/usage/budget.ts';
import { Ledger } from '../agents/usage/ledger.ts';
import { Approvals } from '../approvals/approvals.ts';
import { Gate } from '../approvals/gate.ts';
import { Grants } from '../approvals/grants.ts';
import { HaltSwitch } from '../approvals/halt.ts';
import { Holds } from '../approvals/holds.ts';
import { Warnings } from '../health/survival/warnings.ts';
import { LinkSwitch } from '../links/switch.ts';
import { Webhooks } from '../links/webhooks/webhooks.ts';
import { Courier } from '../mail/delivery/courier.ts';
import { Inbox } from '../mail/delivery/inbox.ts';
import { Outages } from '../mail/delivery/outages.ts';
import { Receipts } from '../mail/delivery/receipts.ts';
import { Throttle } from '../mail/delivery/throttle.ts';
import { Chains } from '../mail/messages/chains.ts';
import { Deliveries, ON_ITS_WAY } from '../mail/messages/deliveries.ts';
import { Messages } from '../mail/messages/messages.ts';
import { Threads } from '../mail/messages/threads.ts';
import { Topics } from '../mail/messages/topics.ts';
import { Directory } from '../mail/routing/directory.ts';
import { Quota } from '../mail/routing/quota.ts';
import { Remotes } from '../mail/routing/remotes.ts';
import { PostOffice } from '../mail/routing/router.ts';
import { openDatabase } from '../store/open.ts';
import { Store } from '../store/store.ts';
import { Flows } from '../teamwork/flows/flows.ts';
import { Memory } from '../teamwork/memory/memory.ts';
import { Schedules } from '../teamwork/schedules/schedules.ts';
import { Sessions } from '../teamwork/sessions/sessions.ts';
import { Takeovers } from '../teamwork/sessions/takeover.ts';
import { Tasks } from '../teamwork/tasks/tasks.ts';
import { Helpers } from '../teamwork/teams/helpers.ts';
import { standingOrders } from '../teamwork/teams/roles.ts';
import { Diffs } from '../workspace/diffs/diffs.ts';
import { Changes } from '../workspace/diffs/open-diffs.ts';
import { Edits } from '../workspace/reservations/edits.ts';
import { UncommittedWork } from '../workspace/reservations/git/uncommitted-work.ts';
import { Reservations } from '../workspace/reservations/reservations.ts';
import { connectParts } from './reactions.ts';

export interface Services extends Core {
  flows: Flows;
  sessions: Sessions;
  helpers: Helpers;
  changes: Changes;
  takeovers: Takeovers;
  schedules: Schedules;
  links: LinkSwitch;
  webhooks: Webhooks;
}

interface Core {
  root: string;
  settings: LiveSettings;
  store: Store;
  roster: Roster;
  directory: Directory;
  remotes: Remotes;
  deliveries: Deliveries;
  messages: Messages;
  chains: Chains;
  postOffice: PostOffice;
  courier: Courier;
  receipts: Receipts;
  outages: Outages;
  approvals: Approvals;
  grants: Grants;
  halt: HaltSwitch;
  gate: Gate;
  transcripts: Transcripts;
  threads: Threads;
  topics: Topics;
  inbox: Inbox;
  reservations: Reservations;
  edits: Edits;
  uncommittedWork: UncommittedWork;
  diffs: Diffs;
  tasks: Tasks;
  memory: Memory;
  ledger: Ledger;
  budget: Budget;
  throttle: Throttle;
  holds: Holds;
  userFiles: UserFiles;
  warnings: Warnings;
}

/** Builds the hub's parts, each from those before it. */
export function createServices(root: string, userFiles: UserFiles = new UserFiles(root)): Services {
  const core = createCore(root, userFiles);
  const flows = new Flows(core);
  const services = {
    ...core,
    flows,
    sessions: new Sessions({ ...core, flows }),
    helpers: new Helpers(core),
    takeovers: new Takeovers(core),
    changes: new Changes(core),
    links: new LinkSwitch(core),
    schedules: new Schedules({ ...core, flows }),
    webhooks: new Webhooks({ ...core, flows }),
  };
  connectParts(services);
  return services;
}

function createCore(root: string, userFiles: UserFiles): Core {
  const settings = new LiveSettings(root, () => userFiles.folderOf(SETTINGS_FILE));
  const store = new Store(openDatabase(sessionPath(root, 'colab.db')));
  const memory = new Memory(root, store, userFiles);
  const roster = new Roster(root, store, (id, { role }) =>
    [standingOrders(store, settings.current, role), memory.briefingFor({ id })].filter(Boolean).join('\n\n'),
  );
  const topics = new Topics(store);
  const halt = new HaltSwitch(store);
  const remotes = new Remotes(store);
  const directory = new Directory(store, roster, topics, remotes);
  const deliveries = new Deliveries(store, (name) => {
    if (isRemote(name)) return `it has not reached ${splitAddress(name).host} yet`;
    const agent = roster.find(name);
    if (!agent) return name === HUMAN || directory.isOutside(name) ? 'not read yet' : 'it is not running';
    if (halt.current) return 'colab is halted; /continue';
    if (agent.outage && agent.state !== 'exited') return `it is ${describeOutage(agent.outage)}`;
    return agent.obstacle ?? (agent.state === 'idle' ? ON_ITS_WAY.next : 'it waits for its subagents');
  });
  const outages = new Outages({ store, roster, deliveries });
  const threads = new Threads(store);
  const messages = new Messages(store, deliveries, threads);
  const chains = new Chains(store);
  const ledger = new Ledger(store);
  const budget = new Budget(store, ledger, settings);
  const throttle = new Throttle({ store, deliveries, chains, budget, settings });
  const postOffice = new PostOffice(
    root,
    store,
    directory,
    messages,
    deliveries,
    chains,
    new Quota(deliveries, settings),
  );
  const inbox = new Inbox({ store, roster, deliveries, messages, chains, throttle });
  const receipts = new Receipts({ store, roster, deliveries, chains, postOffice, outages, halt });
  const courier = new Courier({ store, roster, deliveries, chains, throttle, outages, receipts, halt });
  const approvals = new Approvals(store);
  const grants = new Grants(store);
  const holds = new Holds(approvals, roster);
  const gate = new Gate({ root, settings, approvals, grants, halt, holds, roster });
  const transcripts = new Transcripts(root, store);
  const tell = (agent: string, text: string): void => postOffice.tell(agent, text);
  const reservations = new Reservations(root, store, tell);
  const edits = new Edits(root, store, reservations, tell);
  const diffs = new Diffs(durablePath(root, 'snapshots'), store, (text) => postOffice.notice(text));
  return {
    threads,
    topics,
    inbox,
    reservations,
    edits,
    uncommittedWork: new UncommittedWork(root, store, reservations, (name) => roster.find(name)?.launch.tree),
    diffs,
    tasks: new Tasks({ store, roster, directory, postOffice }),
    memory,
    ledger,
    budget,
    throttle,
    holds,
    userFiles,
    warnings: new Warnings(store, (text) => postOffice.notice(text)),
    root,
    settings,
    store,
    roster,
    directory,
    remotes,
    deliveries,
    messages,
    chains,
    postOffice,
    courier,
    receipts,
    outages,
    approvals,
    grants,
    halt,
    gate,
    transcripts,
  };
}
