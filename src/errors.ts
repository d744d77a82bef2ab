/** The base of every error that this package throws on purpose. */
export class EdpError extends Error {
  override readonly name: string = 'EdpError';
}

/** Bad input: an instance, an option or a file. */
export class InputError extends EdpError {
  override readonly name: string = 'InputError';

  constructor(
    /** Where the fault is, such as `costs[3]`. */
    readonly field: string,
    /** What is wrong there. */
    readonly problem: string,
  ) {
    super(`${field}: ${problem}`);
  }
}

/** A question that was still open at the precision cap. The reference throws this instead of guessing. */
export class UndecidedError extends EdpError {
  override readonly name: string = 'UndecidedError';

  constructor(question: string, digits: number) {
    super(`undecided at ${digits} digits: ${question}`);
  }
}
