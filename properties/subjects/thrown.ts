/** Anything may be thrown, from any realm. */
export function describeThrown(thrown: unknown): string {
  const { name, message } = (thrown ?? {}) as Partial<Error>;
  return typeof message === 'string' ? `${name}: ${message}` : String(thrown);
}
