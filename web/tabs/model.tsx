import { Chapters } from "../model/chapters.tsx";
import { Downloads } from "../model/downloads.tsx";
import { diagramSubject } from "../model/subject.ts";
import { Section } from "../ui/fields.tsx";
import type { Tab } from "./tab.ts";

export const tab: Tab = {
  Settings: () => (
    <Section title="Report">
      <Downloads />
    </Section>
  ),
  Result: Chapters,
  subject: diagramSubject,
};
