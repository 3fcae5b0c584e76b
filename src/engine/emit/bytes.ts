const LONGEST_NUMBER = 5;

/** A growing piece of a WebAssembly binary. */
export class Bytes {
  private buffer = new Uint8Array(256);
  private length = 0;

  push(...bytes: number[]): this {
    this.reserve(bytes.length);
    for (let k = 0; k < bytes.length; k++) this.buffer[this.length++] = bytes[k];
    return this;
  }

  append(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Unsigned LEB128. */
  number(value: number): this {
    this.reserve(LONGEST_NUMBER);
    let left = value;
    for (; left >= 128; left >>>= 7) this.buffer[this.length++] = (left & 127) | 128;
    this.buffer[this.length++] = left;
    return this;
  }

  /** An opcode and its one operand. */
  op(opcode: number, operand: number): this {
    this.reserve(1);
    this.buffer[this.length++] = opcode;
    return this.number(operand);
  }

  /** Prefixed with its length, as names, sections and function bodies are. */
  sized(bytes: ArrayLike<number>): this {
    return this.number(bytes.length).append(bytes);
  }

  name(text: string): this {
    return this.sized(new TextEncoder().encode(text));
  }

  section<T>(id: number, items: readonly T[], write: (out: Bytes, item: T, index: number) => void): this {
    const body = new Bytes().number(items.length);
    for (const [index, item] of items.entries()) write(body, item, index);
    return this.push(id).sized(body.done());
  }

  done(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const grown = new Uint8Array(2 * (this.length + count));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}
