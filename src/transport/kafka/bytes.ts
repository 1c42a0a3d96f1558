/** Reads Kafka's wire types. Offsets and timestamps fit a number, and staying clear of BigInt is what makes it fast. */
export class Bytes {
  at = 0;

  constructor(private readonly buffer: Buffer) {}

  get left(): number {
    return this.buffer.length - this.at;
  }

  skip(length: number): this {
    this.at += length;
    return this;
  }

  int8(): number {
    return this.buffer.readInt8(this.at++);
  }

  int16(): number {
    return this.buffer.readInt16BE((this.at += 2) - 2);
  }

  int32(): number {
    return this.buffer.readInt32BE((this.at += 4) - 4);
  }

  int64(): number {
    return this.int32() * 2 ** 32 + (this.int32() >>> 0);
  }

  /** Zigzag, seven bits a byte. */
  varint(): number {
    let byte = this.buffer.readUInt8(this.at++);
    const negative = byte & 1;
    let value = (byte & 0x7f) >> 1;
    for (let scale = 64; byte & 0x80; scale *= 128) {
      byte = this.buffer.readUInt8(this.at++);
      value += (byte & 0x7f) * scale;
    }
    return negative ? -value - 1 : value;
  }

  /** A negative length stands for null. */
  take(length: number): Buffer | null {
    return length < 0 ? null : this.buffer.subarray(this.at, (this.at += length));
  }

  text(length: number): string {
    return length < 0 ? '' : this.buffer.toString('utf8', this.at, (this.at += length));
  }

  list<T>(length: number, item: () => T): T[] {
    const items: T[] = [];
    while (items.length < length) items.push(item());
    return items;
  }
}
