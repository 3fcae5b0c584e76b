/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, or else in Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  const utf8 = new TextDecoder().decode(bytes);
  if (!utf8.includes("\ufffd")) return utf8;
  if (!isMostlyValid(utf8)) return fromWindows1252(bytes);
  // A UTF-8 file that was later edited in Windows-1252.
  const decoder = new TextDecoder();
  let text = "";
  let start = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] < 0x80) continue;
    const sequence = bytes.subarray(i, i + (bytes[i] < 0xe0 ? 2 : bytes[i] < 0xf0 ? 3 : 4));
    if (!decoder.decode(sequence).includes("\ufffd")) i += sequence.length - 1;
    else {
      text += decoder.decode(bytes.subarray(start, i)) + fromWindows1252(bytes.subarray(i, i + 1));
      start = i + 1;
    }
  }
  return text + decoder.decode(bytes.subarray(start));
}

/** False where `decodeText` had to assume Windows-1252. */
export function isUnicode(bytes: Uint8Array): boolean {
  return Boolean(markedEncoding(bytes) ?? unmarkedUtf16(bytes)) || !new TextDecoder().decode(bytes).includes("\ufffd");
}

function fromWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("latin1").decode(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
}

/** Windows-1252 is rarely valid UTF-8 by chance. */
function isMostlyValid(utf8: string): boolean {
  let balance = 0;
  for (let i = 0; i < utf8.length; i++) {
    const code = utf8.charCodeAt(i);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance > 0;
}

function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  return a === 0xef && b === 0xbb && c === 0xbf ? "utf-8" : undefined;
}

/** Digits, signs and line ends have a zero byte in UTF-16, always on the same side; other encodings have none. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 4096);
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 16) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/**
 * Western words never have four accented letters or signs in a row, nor ¹, ³ or ¿ between two letters. Other scripts, and
 * Central European ones, do when they are read as Windows-1252.
 */
const MISREAD = new RegExp(`[\\xa1-\\xff${WINDOWS_1252.replace(/[–—…•]/g, "")}]{4}|[a-z][¹³¾¿][a-z]{2}`);

export const looksGarbled = (text: string): boolean => MISREAD.test(text);

export const GARBLED_TEXT = {
  code: "encoding",
  message: "some text looks garbled, as if its file was in an encoding other than Unicode or Windows-1252",
  fix: "save the file as UTF-8",
};
