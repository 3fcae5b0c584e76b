import type { JSX } from "preact";
import type { Numbers } from "../../src/analysis/analyze.ts";
import { levels } from "../../src/analysis/chapters/equilibria.ts";
import { model } from "../state/store.ts";
import { CopyBlocks } from "./sheet.tsx";

/** The table as the report has it. */
export const CopyEquilibria = ({ of }: { of: Numbers }): JSX.Element => (
  <CopyBlocks of={[levels(model.value, of.equilibria)]} what="the equilibria" />
);
