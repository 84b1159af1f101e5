import { appendFileSync, closeSync, fstatSync, openSync, readSync, rmSync } from 'node:fs'

const chunk = Buffer.allocUnsafe(1 << 16)

/**
 * A file that takes one output stream of a test process. Unlike a pipe it never makes the process wait,
 * loses nothing when that exits abruptly, and keeps output out of memory until it is the file's turn.
 */
export class Spool {
  private position = 0

  constructor(private readonly path: string) {}

  /** A descriptor to write to. The caller closes it. */
  open(): number {
    return openSync(this.path, 'a')
  }

  append(bytes: Uint8Array | string): void {
    appendFileSync(this.path, bytes)
  }

  /** The next bytes that have not been read, if any. They are good until the next read of any spool. */
  read(): Buffer {
    const bytes = this.readAt(this.position)
    this.position += bytes.length
    return bytes
  }

  /** The first of the output, read or not. */
  peek(): string {
    return this.readAt(0).toString()
  }

  remove(): void {
    rmSync(this.path, { force: true })
  }

  private readAt(position: number): Buffer {
    const fd = openSync(this.path, 'a+')
    try {
      // A shell's `> /dev/stderr` empties the file.
      if (fstatSync(fd).size < this.position) return this.restart(fd)
      return chunk.subarray(0, readSync(fd, chunk, 0, chunk.length, position))
    } finally {
      closeSync(fd)
    }
  }

  private restart(fd: number): Buffer {
    this.position = 0
    return chunk.subarray(0, readSync(fd, chunk, 0, chunk.length, 0))
  }
}
