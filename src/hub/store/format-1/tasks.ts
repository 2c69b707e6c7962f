export const TASKS_SCHEMA = `
  CREATE TABLE tasks (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    description TEXT NOT NULL DEFAULT '',
    status TEXT NOT NULL DEFAULT 'open',
    priority TEXT NOT NULL DEFAULT 'normal',
    assignee TEXT,
    role TEXT,
    claimant TEXT,
    told TEXT, -- who knows that it is ready, so that it wakes one agent once
    due_at TEXT,
    created_by TEXT NOT NULL,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL
  ) STRICT;
  CREATE INDEX tasks_by_status ON tasks (status);

  CREATE TABLE task_dependencies (
    task TEXT NOT NULL REFERENCES tasks (id),
    needs TEXT NOT NULL REFERENCES tasks (id),
    PRIMARY KEY (task, needs)
  ) STRICT;

  CREATE TABLE task_comments (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    task TEXT NOT NULL REFERENCES tasks (id),
    author TEXT NOT NULL,
    body TEXT NOT NULL,
    at TEXT NOT NULL
  ) STRICT;
  CREATE INDEX task_comments_by_task ON task_comments (task);

  CREATE TABLE notes (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL,
    author TEXT NOT NULL,
    updated_at TEXT NOT NULL
  ) STRICT;
`;
