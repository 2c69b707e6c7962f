/** From the CLIs' own records. `input` leaves out what was read from a cache. */
export interface Usage {
  input: number;
  cached: number;
  output: number;
  /** In US dollars, only where a CLI reports it. */
  cost: number | null;
}
