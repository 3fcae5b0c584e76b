import ageSeirs from "./age-seirs.epi";
import measles from "./measles.epi";
import mseir from "./mseir.epi";
import pulseVaccination from "./pulse-vaccination.epi";
import seaqir from "./seaqir.epi";
import seiar from "./seiar.epi";
import seiqrv from "./seiqrv.epi";
import seirNewborn from "./seir-newborn.epi";
import seirVaccination from "./seir-vaccination.epi";
import seirvMigration from "./seirv-migration.epi";
import seitrv from "./seitrv.epi";
import sir from "./sir.epi";
import sveirRubella from "./sveir-rubella.epi";

/** The text of each shipped model by its name: the textbook model, the published studies, those they build on, then one for each further feature. */
export const CATALOG: ReadonlyMap<string, string> = new Map([
  ["sir", sir],
  ["seaqir", seaqir],
  ["seiar", seiar],
  ["seir-newborn", seirNewborn],
  ["seirv-migration", seirvMigration],
  ["seitrv", seitrv],
  ["mseir", mseir],
  ["seiqrv", seiqrv],
  ["seir-vaccination", seirVaccination],
  ["sveir-rubella", sveirRubella],
  ["age-seirs", ageSeirs],
  ["pulse-vaccination", pulseVaccination],
  ["measles", measles],
]);
