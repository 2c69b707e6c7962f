export const TEAMWORK_SCHEMA = `
  CREATE TABLE flow_runs (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    status TEXT NOT NULL,
    state TEXT NOT NULL
  ) STRICT;
  CREATE INDEX flow_runs_by_status ON flow_runs (status, seq);

  CREATE TABLE sessions (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    name TEXT,
    saved_at TEXT NOT NULL,
    seats TEXT NOT NULL
  ) STRICT;

  CREATE TABLE schedules (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    timing TEXT NOT NULL,
    text TEXT NOT NULL,
    next_at TEXT NOT NULL
  ) STRICT;
`;
