import type { FileState } from './file.js'
import { type GroupState, joinNames } from './group.js'
import type { Declaration, Filters } from './interface.js'
import { LineChoice } from './lines.js'

/** The reasons that are printed for tests that a filter left out. */
export const LEFT_OUT = {
  only: 'not marked with .only',
  grep: 'does not match --grep',
  namePattern: 'does not match -t',
  lines: 'not at the line that was named',
  names: 'not named on the command line',
  bail: 'stopped by --bail',
} as const

/** Whether a full name has the text of `--grep`, with its levels joined by ` > ` or by a space. */
export function matchesGrep(fullName: string, text: string): boolean {
  return fullName.includes(text) || fullName.replaceAll(' > ', ' ').includes(text)
}

/** The filters in force, as the user would write them. */
export function filterFlags({ only, grep, namePattern, lines = [] }: Filters): string[] {
  const flags = lines.map(({ title, line }) => `${title}:${line}`)
  if (only !== undefined) flags.push(only === 'any' ? '--only' : `--only=${only}`)
  if (grep !== undefined) flags.push(`--grep "${grep}"`)
  if (namePattern) flags.push(`-t "${namePattern.source}"`)
  return flags
}

/** Applies the filters and the `.only` marks. */
export class Selection {
  private namesGroup = false
  private matched = false
  private readonly groupNames = new Set<string>()

  private lineChoices: LineChoice[] | undefined

  constructor(readonly filters: Filters) {}

  /** Whether any test has got through the filters. */
  get hasMatch(): boolean {
    return this.matched
  }

  /** Learns of a declared group, which the first argument may name. */
  noteGroup(name: string): void {
    if (name === this.filters.names?.[0]) this.namesGroup = true
    if (name !== '' && this.filters.names?.length) this.groupNames.add(name)
  }

  /** Learns of a test or a group that is being declared, which may hold a line that was named. */
  notePlace(declared: Declaration | GroupState, parent: GroupState): void {
    if (this.filters.lines) for (const choice of this.choicesFor(parent.file)) choice.note(declared, parent)
  }

  /** What to say of each line of this file that was named, and is in no test. */
  linesWithoutTest(file: FileState): string[] {
    if (!this.filters.lines) return []
    return this.choicesFor(file).flatMap((choice) => choice.problemAtEnd(file) ?? [])
  }

  /** What to say if the first argument names no group. */
  unknownGroup(): string | undefined {
    const [name] = this.filters.names ?? []
    if (name === undefined || this.namesGroup) return undefined
    const known = [...this.groupNames].slice(0, 20).map((group) => `"${group}"`)
    const groups = known.length > 0 ? `The groups are ${known.join(', ')}` : 'The file declares no group'
    return `no group has the name "${name}", so every test ran. ${groups}. Put the program's own arguments after --.`
  }

  /** Whether a `.only` on this level counts. */
  allows(level: 'describe' | 'it'): boolean {
    const { only = 'any' } = this.filters
    return only === 'any' || only === level
  }

  /** Records a `.only` inside `group`, and says what is wrong with it, if anything is. */
  noteMark(group: GroupState, level: 'describe' | 'it'): string | undefined {
    const { only, forbidOnly } = this.filters
    if (!this.allows(level)) {
      const kind = level === 'it' ? 'a test' : 'a group'
      return `--only=${only} does not allow .only on ${kind}: remove the mark, or pass --only`
    }
    for (const outer of group.chain) outer.hasMarks = true
    group.file.focused = true
    if (only !== undefined) return undefined
    if (forbidOnly) return '.only is not allowed when CI is set: remove it, or pass --only'
    if (group.file.ranUnmarked) return '.only came after unmarked tests had run: pass --only to skip them'
    return undefined
  }

  /** Why a filter leaves this test out, if one does. */
  leavesOut(test: Declaration, group: GroupState): string | undefined {
    const { only, grep, namePattern } = this.filters
    const lines = this.filters.lines && this.choicesFor(group.file)
    if (lines?.length && !lines.some((choice) => choice.chooses(test))) return LEFT_OUT.lines
    // A line says more exactly what is wanted than a `.only` elsewhere in its file.
    if (only !== undefined || (group.file.focused && !lines?.length)) {
      if (!this.isMarked(test, group)) return LEFT_OUT.only
    }
    if (grep !== undefined) {
      const fullName = joinNames(joinNames(group.path, group.chain.findLast(hasHeader)?.header), test.name)
      if (!matchesGrep(fullName, grep)) return LEFT_OUT.grep
    }
    if (
      namePattern &&
      !new RegExp(namePattern.source, namePattern.flags).test(
        group.namesOf(test.name).join(namePattern.separator ?? ' '),
      )
    )
      return LEFT_OUT.namePattern
    if (this.namesGroup && !this.isNamed(test, group)) return LEFT_OUT.names
    this.matched = true
    if (!group.file.focused && test.skip === undefined && group.skip === undefined)
      group.file.ranUnmarked = true
    return undefined
  }

  /** The filters in force, as the user wrote them, if no test got through them. */
  unmatched(focused: boolean): string | undefined {
    if (this.matched) return undefined
    const { only, names = [] } = this.filters
    const parts = [
      only === undefined && focused && '.only',
      ...filterFlags(this.filters),
      this.namesGroup && names.map((name) => `"${name}"`).join(' '),
    ]
    return parts.filter(Boolean).join(' with ') || undefined
  }

  private choicesFor(file: FileState): LineChoice[] {
    // With `--isolation none`, the filters are set after the run has begun.
    this.lineChoices ??= this.filters.lines?.map((filter) => new LineChoice(filter))
    return this.lineChoices?.filter((choice) => choice.appliesTo(file)) ?? []
  }

  private isMarked(test: Declaration, group: GroupState): boolean {
    // `--only=describe` chooses among groups, and says nothing of a test that is in none.
    if (test.only || (this.filters.only === 'describe' && group === group.top)) return true
    // A marked group stands for all its tests, unless marks inside it are more precise.
    const marked = group.chain.findLast((outer) => outer.only)
    return marked !== undefined && !marked.hasMarks
  }

  private isNamed(test: Declaration, group: GroupState): boolean {
    const [groupName, testName] = this.filters.names ?? []
    const at = group.chain.findIndex((outer) => outer.name === groupName)
    if (at === -1) return false
    return (
      testName === undefined || [test, ...group.chain.slice(at + 1)].some(({ name }) => name === testName)
    )
  }
}

function hasHeader(group: GroupState): boolean {
  return group.header !== undefined
}
