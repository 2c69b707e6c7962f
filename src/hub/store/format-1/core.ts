export const CORE_SCHEMA = `
  CREATE TABLE events (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL,
    at TEXT NOT NULL,
    type TEXT NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX events_by_type ON events (type, seq);

  CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE launches (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    agent TEXT NOT NULL,
    runtime TEXT NOT NULL,
    spec TEXT NOT NULL,
    started_at TEXT NOT NULL
  ) STRICT;
  CREATE INDEX launches_by_agent ON launches (agent, seq);

  CREATE TABLE conversations (
    launch TEXT NOT NULL REFERENCES launches (id),
    id TEXT NOT NULL,
    file TEXT NOT NULL,
    PRIMARY KEY (launch, id)
  ) STRICT;

  CREATE TABLE transcript (
    seq INTEGER PRIMARY KEY,
    launch TEXT NOT NULL REFERENCES launches (id),
    at TEXT NOT NULL,
    kind TEXT NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE INDEX transcript_by_launch ON transcript (launch, seq);

`;
