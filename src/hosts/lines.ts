// Taken now, because a test may replace it. Jest's jsdom, which only borrows `expect`, has none.
const Decoder = globalThis.TextDecoder

/** Turns chunks of output into whole lines, so that no TAP line lands in the middle of one. */
export class LineBuffer {
  private partial = ''
  private decoder: InstanceType<typeof TextDecoder> | undefined

  constructor(private readonly onLine: (line: string) => void) {}

  /** Takes text, or UTF-8 that may stop in the middle of a character. */
  push(chunk: string | Uint8Array): void {
    const lines = (typeof chunk === 'string' ? chunk : this.decode(chunk)).split('\n')
    lines[0] = this.partial + lines[0]
    this.partial = lines.pop() ?? ''
    for (const line of lines) this.onLine(line.endsWith('\r') ? line.slice(0, -1) : line)
  }

  /** Passes on a last line that has no end. */
  flush(): void {
    if (this.partial !== '') this.push('\n')
  }

  private decode(bytes: Uint8Array): string {
    this.decoder ??= new Decoder('utf-8', { ignoreBOM: true })
    return this.decoder.decode(bytes, { stream: true })
  }
}
