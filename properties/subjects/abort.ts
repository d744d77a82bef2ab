/** The result of `work`, or nothing if `signal` cut it short. Any other failure is passed on. */
export async function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (thrown) {
    if (signal.aborted && thrown === signal.reason) return undefined;
    throw thrown;
  }
}
