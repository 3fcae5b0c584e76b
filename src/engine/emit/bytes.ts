/** A growing piece of a WebAssembly binary. */
export class Bytes {
  private buffer = new Uint8Array(256);
  private length = 0;

  push(...bytes: number[]): this {
    return this.append(bytes);
  }

  append(bytes: ArrayLike<number>): this {
    if (this.length + bytes.length > this.buffer.length) {
      const grown = new Uint8Array(2 * (this.length + bytes.length));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Unsigned LEB128. */
  number(value: number): this {
    return value < 128 ? this.push(value) : this.push((value & 127) | 128).number(value >>> 7);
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
}
