import { type Diagram, type DiagramStudy, drawDiagram } from "../../src/figure/diagram/diagram.ts";
import { modelOf } from "../state/session.ts";

export const draw = ({ model, set, figure }: DiagramStudy): Diagram => drawDiagram(modelOf(model), { ...figure, set });
