/** Token counts, from the CLIs' own records. `input` leaves out the tokens that were read from a cache. */
export interface Usage {
  input: number;
  cached: number;
  output: number;
  /** In US dollars, only where a CLI reports it. */
  cost: number | null;
}
