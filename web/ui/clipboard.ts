/** Both at once, so that a word processor takes the HTML and a text editor the text. */
export async function copyRich(html: string, text: string): Promise<void> {
  let isCopied = false;
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    event.clipboardData?.setData("text/html", html);
    event.clipboardData?.setData("text/plain", text);
    isCopied = true;
  };
  // The older way comes first: it needs no HTTPS, and browsers do not rewrite the markup that it is given.
  addEventListener("copy", fill, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", fill, { capture: true });
  if (isCopied) return;
  const parts = Object.entries({ "text/html": html, "text/plain": text });
  const blobs = parts.map(([type, content]) => [type, new Blob([content], { type })]);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}
