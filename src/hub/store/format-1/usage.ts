export const USAGE_SCHEMA = `
  -- One row for each answer of a model, under the CLI's own id for it, so that none is counted twice.
  CREATE TABLE usage (
    id TEXT PRIMARY KEY,
    agent TEXT NOT NULL,
    flow TEXT,
    at TEXT NOT NULL,
    input INTEGER NOT NULL,
    cached INTEGER NOT NULL,
    output INTEGER NOT NULL,
    cost REAL
  ) STRICT;
  CREATE INDEX usage_by_agent ON usage (agent, at);
  CREATE INDEX usage_by_flow ON usage (flow);
  CREATE INDEX usage_by_time ON usage (at);

  -- How far each of the CLIs' files has been read.
  CREATE TABLE usage_bookmarks (
    file TEXT PRIMARY KEY,
    inode TEXT NOT NULL,
    position INTEGER NOT NULL
  ) STRICT;
`;
