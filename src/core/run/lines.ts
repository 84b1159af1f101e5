// Finds the tests that an argument such as `cart.test.js:42` means. The command has worked out which statements hold
// the line. A declaration belongs to one if its stack passes through it, which also holds for one that a helper makes.
import { type Frame, host } from '../host.js'
import { framesOf, siteOf } from '../sites.js'
import type { FileState } from './file.js'
import type { GroupState } from './group.js'
import type { LineFilter } from './interface.js'

const MOST_FRAMES = 100

/** The choice that one such argument makes. */
export class LineChoice {
  /** For each test and group, the rank of the innermost statement that it belongs to. */
  private readonly ranks = new WeakMap<object, number>()
  private highest = 0
  private hasEnded = false

  constructor(private readonly filter: LineFilter) {}

  appliesTo({ title, path }: FileState): boolean {
    if (title === this.filter.title) return true
    // A file that several projects run has another title in each.
    return (
      path !== undefined && host.stacks.locate({ file: path, line: 0, column: 0 }).file === this.filter.file
    )
  }

  /** Learns of a test or a group that is being declared in `parent`. */
  note(declared: object, parent: GroupState): void {
    const frames = framesOf(siteOf(this.note, MOST_FRAMES)).filter(({ file }) => file === this.filter.file)
    const own = this.filter.statements.filter((statement) =>
      frames.some((frame) => isInside(frame, statement)),
    )
    const rank = Math.max(this.ranks.get(parent) ?? 0, ...own.map((statement) => statement.rank))
    this.ranks.set(declared, rank)
    this.highest = Math.max(this.highest, rank)
  }

  /** Whether the test holds the line, or else its group does and no other test. */
  chooses(test: object): boolean {
    return this.highest > 0 && this.ranks.get(test) === this.highest
  }

  /** What to say at the end of the file, if nothing in it held the line. */
  problemAtEnd(file: FileState): string | undefined {
    // Under `--jest` the process and its one file have the same title, and each has an end.
    const isDue = !this.hasEnded && !file.failed && this.highest === 0
    this.hasEnded = true
    return isDue ? `line ${this.filter.line} of ${this.filter.title} is in no test or group` : undefined
  }
}

function isInside({ line, column }: Frame, { start, end }: LineFilter['statements'][number]): boolean {
  return (line - start[0] || column - start[1]) >= 0 && (line - end[0] || column - end[1]) <= 0
}
