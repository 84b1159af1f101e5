import {
  appendFileSync,
  closeSync,
  copyFileSync,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  rmSync,
  statSync,
  truncateSync,
} from 'node:fs'

const chunk = Buffer.allocUnsafe(1 << 16)

/**
 * A file that takes one output stream of a test process. Unlike a pipe it never makes the process wait,
 * loses nothing when that exits abruptly, and keeps output out of memory until it is the file's turn.
 */
export class Spool {
  private position = 0

  constructor(public path: string) {}

  /** A descriptor to write to. The caller closes it. */
  open(): number {
    return openSync(this.path, 'a')
  }

  exists(): boolean {
    return existsSync(this.path)
  }

  append(bytes: Uint8Array | string): void {
    appendFileSync(this.path, bytes)
  }

  /** The next bytes that have not been read, up to the offset `end`. They are good until any spool is read. */
  read(end = Number.POSITIVE_INFINITY): Buffer {
    const bytes = this.withFile((fd) => {
      // A shell's `> /dev/stderr` empties the file.
      if (fstatSync(fd).size < this.position) this.position = 0
      const length = Math.max(0, Math.min(chunk.length, end - this.position))
      return chunk.subarray(0, readSync(fd, chunk, 0, length, this.position))
    })
    this.position += bytes.length
    return bytes
  }

  /** All that has not been read, up to the offset `end`, in pieces. */
  *readUpTo(end: number): Generator<Buffer> {
    for (let bytes = this.read(end); bytes.length > 0; bytes = this.read(end)) yield bytes
  }

  /** Counts everything before `offset` as read. */
  skipTo(offset: number): void {
    this.position = offset
  }

  /** The first of the output, read or not. It is good until any spool is read. */
  peek(): Buffer {
    return this.withFile((fd) => chunk.subarray(0, readSync(fd, chunk, 0, chunk.length, 0)))
  }

  /** Takes the contents to another path, and leaves the file empty for the process that goes on writing to it. */
  moveTo(path: string): void {
    if (path !== this.path && statSync(this.path, { throwIfNoEntry: false })?.size) {
      copyFileSync(this.path, path)
      truncateSync(this.path)
    }
    this.path = path
  }

  remove(): void {
    rmSync(this.path, { force: true })
  }

  private withFile(use: (fd: number) => Buffer): Buffer {
    const fd = openSync(this.path, 'a+')
    try {
      return use(fd)
    } finally {
      closeSync(fd)
    }
  }
}
