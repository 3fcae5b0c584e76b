import { useEffect, useState } from "preact/hooks";
import { attemptAsync, type Outcome } from "../problems.ts";

/** What `load` gives, from the time that it has arrived. */
export function useLoaded<T>(load: () => Promise<T>): Outcome<T> | undefined {
  const [loaded, setLoaded] = useState<Outcome<T>>();
  useEffect(() => void attemptAsync(load).then(setLoaded), []);
  return loaded;
}
