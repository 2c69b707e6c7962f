const inJsonList = (list: string): string => `IN (SELECT value FROM json_each(@${list}))`;

const RUNNING_FLOWS = "flow_runs WHERE status = 'running'";

// Some old messages are kept: failed mail can still be fetched or retried, and
// a busy agent is about to answer what it was given.
const OLD_MESSAGES = `SELECT seq FROM messages WHERE created_at < @before
  AND thread NOT IN (SELECT state ->> 'thread' FROM ${RUNNING_FLOWS})
  AND NOT EXISTS (SELECT 1 FROM deliveries WHERE message = messages.id AND (
    owed OR stage NOT IN ('delivered', 'answered', 'cancelled') OR (stage = 'delivered' AND recipient ${inJsonList('busy')})))`;

// The newest task is kept, or its number would be given to another.
const OLD_TASKS = `SELECT id FROM tasks WHERE status IN ('done', 'cancelled') AND updated_at < @before
  AND seq < (SELECT max(seq) FROM tasks)
  AND id NOT IN (SELECT needs FROM task_dependencies JOIN tasks t ON t.id = task WHERE t.status IN ('open', 'claimed'))`;

// An agent's last launch is kept, since it says how to start the agent again.
const OLD_LAUNCHES = `SELECT id FROM launches WHERE started_at < @before AND NOT id ${inJsonList('running')}
  AND NOT id ${inJsonList('recorded')} AND id NOT IN (SELECT launch FROM transcript)
  AND seq NOT IN (SELECT max(seq) FROM launches GROUP BY agent)`;

const BLOBS_IN_USE = `SELECT atom FROM diff_patches, json_tree(edits) WHERE key = 'oid' AND atom IS NOT NULL`;

/** For each table, the condition of the rows to delete, in an order that the foreign keys allow. */
export const PRUNE_RULES: Record<string, string> = {
  message_index: `rowid IN (${OLD_MESSAGES})`,
  deliveries: `message IN (SELECT id FROM messages WHERE seq IN (${OLD_MESSAGES}))`,
  messages: `seq IN (${OLD_MESSAGES})`,
  chains: 'id NOT IN (SELECT chain FROM messages)',
  task_comments: `task IN (${OLD_TASKS})`,
  task_dependencies: `task IN (${OLD_TASKS}) OR needs IN (${OLD_TASKS})`,
  tasks: `id IN (${OLD_TASKS})`,
  transcript: `at < @before AND NOT launch ${inJsonList('running')}`,
  conversations: `launch IN (${OLD_LAUNCHES})`,
  launches: `id IN (${OLD_LAUNCHES})`,
  // A diff's patches are deleted with it.
  diffs: `created_at < @before AND NOT EXISTS (SELECT 1 FROM ${RUNNING_FLOWS} AND instr(state, diffs.id))`,
  diff_blobs: `oid NOT IN (${BLOBS_IN_USE})`,
  approvals: "status != 'pending' AND coalesce(decided_at, created_at) < @before",
  refusals: 'at < @before',
  // Deleting usage that a budget counts would let the agents spend that much again.
  usage: `at < @before AND at < @budgetSince AND coalesce(flow, '') NOT IN (SELECT id FROM ${RUNNING_FLOWS})`,
  usage_bookmarks: `file ${inJsonList('goneFiles')}`,
  flow_runs: `status != 'running' AND state ->> 'createdAt' < @before
    AND state ->> 'thread' NOT IN (SELECT thread FROM messages WHERE created_at >= @before)`,
  sessions: 'name IS NULL AND saved_at < @before AND seq < (SELECT max(seq) FROM sessions)',
  events: 'at < @before',
};
