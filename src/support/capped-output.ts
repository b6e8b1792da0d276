/** How much of a stage's output a report holds. */
const REPORTED_OUTPUT_BYTES = 32 * 1024;

/** Collects a stream's head and tail in bounded memory. */
export class CappedOutput {
  totalBytes = 0;
  private readonly head: Buffer[] = [];
  private tail: Buffer[] = [];
  private tailBytes = 0;
  private readonly half: number;

  constructor(keepBytes: number = REPORTED_OUTPUT_BYTES) {
    this.half = Math.floor(keepBytes / 2);
  }

  add(chunk: Buffer): void {
    const room = Math.max(this.half - this.totalBytes, 0);
    this.totalBytes += chunk.length;
    if (room > 0) this.head.push(chunk.subarray(0, room));
    if (chunk.length <= room) return;
    this.tail.push(chunk.subarray(room));
    this.tailBytes += chunk.length - room;
    if (this.tailBytes > 4 * this.half) {
      this.tail = [Buffer.concat(this.tail).subarray(-this.half)];
      this.tailBytes = this.half;
    }
  }

  /** Bytes that are not UTF-8 become U+FFFD. */
  toString(): string {
    const omitted = this.totalBytes - 2 * this.half;
    const gap = omitted > 0 ? [Buffer.from(`\n[… ${omitted} bytes left out …]\n`)] : [];
    return Buffer.concat([...this.head, ...gap, Buffer.concat(this.tail).subarray(-this.half)]).toString();
  }
}

/** Cuts a whole output down to what a report holds. */
export function capOutput(output: string | Buffer): string {
  const capped = new CappedOutput();
  capped.add(Buffer.from(output));
  return capped.toString();
}
