import { Parser, type Result } from 'tap-parser'
import { EXTRA_FAILURE, joinNames, NO_TESTS } from '../../core/session.js'
import { countOf } from '../../core/values.js'
import type { Report } from '../reporters/report.js'

/** What one level of subtests has shown so far. */
interface Level {
  points: number
  failures: number
}

const TRAILER = /^(?:ok|(?:tests|suites|pass|fail|cancelled|skip|skipped|todo|duration_ms) +[\d.]+|time=\S+)$/
/** A verdict that tap-parser passes over as plain output, as it does with any after the plan. */
const STRAY_VERDICT = /^(?:(?: {4})*not ok(?: |$)|ok \d|bail out!)/i

const UNNUMBERED = /^(?:not )?ok(?:$| (?!\d+(?: |$)))/
const NUMBERED = /^(?:(?:not )?ok (\d+)(?: |$)|1\.\.(\d+))/
const MAX_AMBIGUOUS = 10_000

const diagnostics = (): typeof import('./diagnostics.js') => require('./diagnostics.js')

/** Reads one TAP document from any producer, and passes it on flat. */
export class DocumentReader {
  private readonly parser = new Parser()
  private readonly top: Level
  private problem: string | undefined
  private heading: string
  private hasSubtests = false
  private escapesNames = false
  private openSubtests = 0
  /** The line that will end the YAML block which is being read, if one is. */
  private blockEnd: string | undefined
  /** The lines from a verdict without a number on, until a number shows whether that was a point. */
  private readonly ambiguous: string[] = []

  constructor(
    private readonly report: Report,
    private readonly title: string,
  ) {
    this.heading = title
    this.top = this.follow(this.parser, '')
    this.parser.on('version', (version) => {
      this.escapesNames = version > 13
    })
    this.parser.on('extra', (text) => {
      for (const line of text.replace(/\n$/, '').split('\n')) {
        if (STRAY_VERDICT.test(line)) this.problem ??= `printed "${line.trim()}" outside its plan`
        report.log(line, this.heading)
      }
    })
  }

  /** Whether the plan is there, with all the points that it announces. */
  get isComplete(): boolean {
    const { planStart, planEnd, count, pointsSeen } = this.parser
    return planStart !== -1 && (count >= planEnd || pointsSeen.has(planEnd))
  }

  /** Takes one line, without its line end. */
  push(line: string): void {
    const { ambiguous, parser } = this
    const [, point, plan] = (ambiguous.length > 0 && NUMBERED.exec(line)) || []
    if (point !== undefined || plan !== undefined || ambiguous.length >= MAX_AMBIGUOUS) {
      parser.emitResult()
      this.resolveAmbiguous(
        point ? Number(point) === parser.count + 1 : parser.count > 0 && Number(plan) === parser.count,
      )
    }
    // With a plan at the start, a point without a number is nothing unusual.
    if (ambiguous.length > 0 || (UNNUMBERED.test(line) && parser.planStart === -1)) ambiguous.push(line)
    else this.parse(line)
  }

  /** A line such as `ok` is a test's own output if the producer's numbers leave no room for it. */
  private resolveAmbiguous(isOutput: boolean): void {
    const lines = this.ambiguous.splice(0)
    // Only a producer with subtests is known to number every failure.
    const numbersAll = this.hasSubtests || lines.some((line) => line.startsWith('# Subtest'))
    for (const line of lines) {
      if (isOutput && UNNUMBERED.test(line) && (numbersAll || line.startsWith('ok')))
        this.report.log(line, this.heading)
      else this.parse(line)
    }
  }

  private parse(line: string): void {
    if (line.startsWith('| ') && this.openSubtests === 0) {
      // tap-parser would hold all output back, behind the last point, until the next one comes.
      this.parser.emitResult()
      this.report.log(line.slice(2), this.heading)
      return
    }
    if (line.startsWith('# Subtest')) this.hasSubtests = this.escapesNames = true
    // tap-parser reads `\\` as one backslash, but neither we nor tape escape them.
    const keepsBackslashes =
      !this.escapesNames && line.includes('\\\\') && /^(?:not )?ok (?!.*\\#)/.test(line)
    if (line === this.blockEnd || !line.startsWith('  ')) this.blockEnd = undefined
    else if (/^ +---$/.test(line)) this.blockEnd ??= line.replace('---', '...')
    const text = keepsBackslashes ? line.replaceAll('\\', '\\\\') : line
    this.parser.parse(`${this.blockEnd === undefined ? withoutFalseDirectives(text) : text}\n`)
  }

  /** Ends the document, and says what is wrong with it, if anything is, in words that follow a file's name. */
  end(): string | undefined {
    const { parser, report, title } = this
    this.resolveAmbiguous(false)
    parser.end()
    if (parser.bailedOut) return `bailed out${parser.bailedOut === true ? '' : `: ${parser.bailedOut}`}`
    if (parser.syntheticPlan) return this.problem ?? 'ended without a plan'
    this.problem ??= brokenPlan(parser)
    if (this.problem === undefined && !parser.ok && this.top.failures === 0)
      return 'printed TAP that does not pass'
    if (this.problem === undefined && parser.count === 0) {
      const reason = parser.planComment.replace(/^skip\S*\s*/i, '')
      const isSkipped = reason !== parser.planComment
      report.point({
        heading: title,
        name: isSkipped ? title : NO_TESTS,
        skip: reason,
        isPlaceholder: !isSkipped,
      })
    }
    return this.problem
  }

  /** Listens to the top level, or to the subtest at `path`. */
  private follow(parser: Parser, path: string): Level {
    const level: Level = { points: 0, failures: 0 }
    let inner: Level | undefined
    let inOrder = 0

    parser.on('child', (child: Parser) => {
      const name = joinNames(path, child.name.replace(/\\([\\#])/g, '$1'))
      const sublevel = this.follow(child, name)
      inner = sublevel
      this.hasSubtests = true
      this.openSubtests++
      child.on('complete', () => {
        this.openSubtests--
        level.points += sublevel.points
        level.failures += sublevel.failures
        const broken = child.bailedOut || child.syntheticPlan ? undefined : brokenPlan(child)
        if (broken) this.problem ??= `${broken} in the subtest "${name}"`
      })
    })
    parser.on('comment', (line: string) => {
      parser.comments.length = 0
      this.comment(line.replace(/^\s*# ?/, '').trimEnd())
    })
    parser.on('assert', (result: Result) => {
      // tap-parser keeps every point to find a number that comes twice. For those in order a count will do.
      if (result.id === inOrder + 1) parser.pointsSeen.delete(++inOrder)
      else if (result.id > 0 && result.id <= inOrder) this.problem ??= `printed point ${result.id} twice`
      parser.skips.length = parser.todos.length = 0

      const fails = !result.ok && !result.skip && !result.todo
      const repeatsSubtests =
        inner && inner.points > 0 && (!fails || (inner.failures > 0 && !hasOwnCause(result)))
      inner = undefined
      if (repeatsSubtests) return
      level.points++
      if (fails) level.failures++
      if (result.name !== EXTRA_FAILURE || level.failures % 256 !== 1 || level.failures === 1)
        this.point(result, path, fails)
    })
    return level
  }

  private point({ name, skip, todo, diag }: Result, path: string, fails: boolean): void {
    if (this.hasSubtests) this.heading = path || this.title
    const { heading } = this
    const durationMs = typeof diag?.duration_ms === 'number' ? diag.duration_ms : undefined
    if (fails) this.report.point({ heading, name, durationMs, ...diagnostics().readFailure(name, diag) })
    else if (todo) this.report.point({ heading, name, skip: todo === true ? 'TODO' : `TODO: ${todo}` })
    else if (skip)
      this.report.point({ heading, name, skip: skip === true ? '' : skip, isPlaceholder: name === NO_TESTS })
    else this.report.point({ heading, name, durationMs })
  }

  /** A comment is a heading where there are no subtests, as in tape, and output where there are. */
  private comment(text: string): void {
    if (text === '' || TRAILER.test(text) || /^Subtest\b|^test count\(\d+\) != plan/.test(text)) return
    if (this.hasSubtests || this.isComplete) {
      this.report.log(text, this.heading)
    } else if (text !== this.title || this.heading !== this.title) {
      this.heading = text
      this.report.heading(text)
    }
  }
}

/** tap-parser takes any word that starts with skip or todo for a directive, and so would hide a failure. */
function withoutFalseDirectives(line: string): string {
  if (!line.includes('#') || !/^(?: {4})*(?:not )?ok(?: |$)/.test(line)) return line
  return line.replace(/(?<!\\)#(?=\s*(?:skip|todo))/gi, (hash, index: number) => {
    const isDirective = /^\s#\s*(?:skip(?:ped|ping)?|todo)(?:[\s:]|$)/i.test(line.slice(index - 1))
    return isDirective ? hash : '\\#'
  })
}

function brokenPlan({ planStart, planEnd, count, failures }: Parser): string | undefined {
  if (planStart === -1) return `ended without a plan, after ${countOf(count, 'point')}`
  const planned = planEnd - planStart + 1
  if (count !== planned) return `planned ${countOf(planned, 'point')} but printed ${count}`
  const error = failures.find((failure) => failure.tapError)?.tapError
  return error ? `broke its plan (${error})` : undefined
}

/** Whether a failing parent says more than that its subtests failed. */
function hasOwnCause({ diag }: Result): boolean {
  return Boolean(diag?.error ?? diag?.message) && diag.failureType !== 'subtestsFailed'
}
