/** A fault in what the user supplied. The command line prints it without a stack trace, and exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    /** Where the fault is: a file and line, or a scenario key such as `field[0].B[2]`. */
    readonly place: string,
    /** What is wrong there. */
    readonly problem: string,
    /** What to do about it. */
    readonly cure: string,
  ) {
    super(`${place}: ${problem} ${cure}`);
  }
}

/** A fault of the machine, such as a missing adapter or a full disk. Its message says what to do. */
export class RunError extends Error {
  override readonly name: string = "RunError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
