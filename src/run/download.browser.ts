export async function download(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`could not load ${url}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
