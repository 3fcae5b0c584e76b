import { type ComponentType, render } from "preact";
import { attemptAsync } from "../problems.ts";
import { notice } from "../state/store.ts";

/** Loads a component that is a `Modal`, and shows it until it closes. */
export async function showDialog<P extends object>(load: () => Promise<ComponentType<P>>, props: P): Promise<void> {
  const { value: Dialog, problems } = await attemptAsync(load);
  if (problems) {
    notice.value = { title: "This dialog could not be loaded", problems };
    return;
  }
  const holder = document.body.appendChild(document.createElement("div"));
  const remove = (): void => {
    render(null, holder);
    holder.remove();
  };
  // The event does not bubble.
  holder.addEventListener("close", remove, { capture: true });
  render(<Dialog {...props} />, holder);
}
