import { present } from "../../src/run/settings.ts";
import { stem } from "../state/store.ts";
import { press, type Subject } from "../ui/subjects.ts";
import { Downloads } from "./downloads.tsx";
import { changeOverview, diagramStudy, overview } from "./state.ts";

export const diagramSubject = (): Subject => ({
  title: "diagram and the report",
  name: `${stem.value}-diagram`,
  study: diagramStudy,
  restyle: (parts) => changeOverview({ figure: present({ ...overview.value.figure, ...parts }) }),
  figure: (figure) => press.ask((remote) => remote.diagram({ ...diagramStudy.value, figure })),
  Files: Downloads,
});
