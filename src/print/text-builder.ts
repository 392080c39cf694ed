const CHUNK_SIZE = 16 * 1024;

/** Joins millions of short pieces, which as strings would take several times as long. */
export class TextBuilder {
  private readonly bytes = Buffer.allocUnsafe(CHUNK_SIZE);
  private length = 0;
  private readonly chunks: string[] = [];

  add(piece: string): void {
    const { bytes, length } = this;
    if (length + piece.length > CHUNK_SIZE) return this.addWhole(piece);
    let allBits = 0;
    for (let at = 0; at < piece.length; at++) allBits |= bytes[length + at] = piece.charCodeAt(at);
    if (allBits > 0xff) this.addWhole(piece);
    else this.length += piece.length;
  }

  toString(): string {
    this.addWhole('');
    return this.chunks.join('');
  }

  private addWhole(piece: string): void {
    this.chunks.push(this.bytes.toString('latin1', 0, this.length), piece);
    this.length = 0;
  }
}
