/** A spreadsheet under other regional settings also starts a cell after a semicolon, a tab or a line break. */
const PIECES = /[^;\t\r\n]+/g;
const FORMULA = /^[\s"]*[=+\-@＝＋－＠]/;

/** An apostrophe goes before whatever a spreadsheet would run as a formula. */
export const inertText = (text: string): string =>
  text.replace(PIECES, (piece) => (FORMULA.test(piece) ? `'${piece}` : piece));

/** A user's text as one CSV field. */
export function csvText(text: string): string {
  const inert = inertText(text);
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
