/** An ISO 8601 time in UTC. */
export type Timestamp = string;
