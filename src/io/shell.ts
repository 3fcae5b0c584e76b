/** For a POSIX shell, in which nothing inside single quotes is special. */
export const shellWord = (word: string): string =>
  /^[\w.,:=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
