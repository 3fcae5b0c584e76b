/** A spreadsheet under other regional settings also starts a cell after a semicolon, a tab or a line break. */
const PIECES = /[^;\t\r\n]+/g;
const FORMULA = /^[\s"]*[=+\-@＝＋－＠]/;

/** A user's text as one CSV field. An apostrophe goes before whatever a spreadsheet would run as a formula. */
export function csvText(text: string): string {
  const inert = text.replace(PIECES, (piece) => (FORMULA.test(piece) ? `'${piece}` : piece));
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
