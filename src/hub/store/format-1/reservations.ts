export const RESERVATIONS_SCHEMA = `
  CREATE TABLE reservations (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    agent TEXT NOT NULL,
    pattern TEXT NOT NULL,
    exclusive INTEGER NOT NULL,
    reason TEXT,
    ttl_seconds INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    expires_at TEXT NOT NULL,
    UNIQUE (agent, pattern)
  ) STRICT;

  CREATE TABLE refusals (
    seq INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    agent TEXT NOT NULL,
    wanted TEXT NOT NULL,
    reservation TEXT NOT NULL,
    holder TEXT NOT NULL,
    at TEXT NOT NULL
  ) STRICT;
`;
