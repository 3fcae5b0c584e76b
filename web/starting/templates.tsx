import "./starting.css";
import type { JSX } from "preact";
import type { Session } from "../state/session.ts";
import { Modal } from "../ui/modal.tsx";
import { offerImport } from "./offer.ts";
import { start } from "./start.ts";
import ages from "./templates/ages.epi";
import control from "./templates/control.epi";
import hostVector from "./templates/host-vector.epi";
import seir from "./templates/seir.epi";
import sir from "./templates/sir.epi";

/** Each opens in the tab that shows it best. */
const TEMPLATES: readonly (readonly [name: string, summary: string, text: string, view: Session["view"]])[] = [
  ["SIR", "One outbreak in a closed population. The shortest start.", sir, "model"],
  ["SEIR with births", "A latent stage, vaccination at birth, and an endemic state.", seir, "model"],
  ["Host and vector", "People and mosquitoes that infect each other.", hostVector, "model"],
  ["Age groups", "One line for all groups, with a contact matrix.", ages, "model"],
  ["Optimal control", "When to vaccinate and treat, at the least cost.", control, "control"],
];

const Option = ({ name, summary, onClick }: { name: string; summary: string; onClick(): void }): JSX.Element => (
  <li>
    <button type="button" onClick={onClick}>
      <strong>{name}</strong> <span>{summary}</span>
    </button>
  </li>
);

export const Templates = (): JSX.Element => (
  <Modal title="New model" class="templates">
    {(closing) => (
      <ul>
        {TEMPLATES.map(([name, summary, text, view]) => (
          <Option key={name} name={name} summary={summary} onClick={closing(() => start(text, { view }))} />
        ))}
        <Option
          name="From a paper or a script"
          summary="Paste LaTeX, R, Python, MATLAB or SBML."
          onClick={closing(() => offerImport({ source: "" }))}
        />
      </ul>
    )}
  </Modal>
);
