/** Makes a thing when it is first asked for. */
export function lazy<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}
