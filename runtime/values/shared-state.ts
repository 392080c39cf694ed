/**
 * State that every copy of the runtime in this thread must agree on, such as the output buffer.
 * A program that imports across languages, or from several builds, loads several copies.
 */
export function sharedState<State>(name: string, create: () => State): State {
  const holder = globalThis as Record<symbol, unknown>;
  return (holder[Symbol.for(`koine.${name}`)] ??= create()) as State;
}
