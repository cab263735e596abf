export interface Check {
  /** What is looked at, as the operator knows it. */
  name: string;
  /** What to do when it fails, where the failure's own sentence does not say. */
  fix?: string;
  /** The gallery works without it. */
  optional?: boolean;
  /** It gets no line when it passes, which it also does when there is nothing to look at. */
  onlyIfFaulty?: boolean;
  /** Rejects with the fault. */
  run(): Promise<unknown>;
}
