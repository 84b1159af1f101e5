import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { now } from '../../core/run.js'
import { escapeLines } from '../../core/values.js'
import type { FileResult, ReportedPoint, Reporter } from '../../features/config.js'
import { fullName } from './failure.js'
import { cannotWrite, checkJunitTarget } from './junit-target.js'
import { plainFailure } from './plain.js'
import { RUN_HEADING } from './report.js'

/** The `testsuite` of one file. */
interface JunitSuite {
  cases: string[]
  failures: number
  skipped: number
  durationMs: number
}

const UNFINISHED: ReportedPoint = {
  file: undefined,
  heading: RUN_HEADING,
  name: 'the run did not finish',
  diagnostic: { message: 'the command was killed, or is still running' },
}

/** Collects the results, and writes them as JUnit XML. */
export class JunitFile implements Reporter {
  private readonly suites = new Map<string, JunitSuite>()

  /** It writes a failing file at once, so that a run that is killed cannot leave an earlier run's green one. */
  constructor(readonly path: string) {
    this.onPoint(UNFINISHED)
    this.save()
    this.suites.clear()
  }

  onPoint(point: ReportedPoint): void {
    const suite = this.suiteOf(point.file ?? RUN_HEADING)
    suite.cases.push(testCase(point))
    if (point.diagnostic) suite.failures++
    else if (point.skip !== undefined) suite.skipped++
  }

  onFileResult({ file, durationMs }: FileResult): void {
    this.suiteOf(file).durationMs = durationMs
  }

  /** Writes the results so far. It throws if the file cannot be written, or holds something else. */
  save(): void {
    const suites = [...this.suites].filter(([, { cases }]) => cases.length > 0)
    const sum = (count: (suite: JunitSuite) => number): number =>
      suites.reduce((total, [, suite]) => total + count(suite), 0)
    const totals = {
      name: RUN_HEADING,
      tests: sum(({ cases }) => cases.length),
      failures: sum(({ failures }) => failures),
      errors: 0,
      time: seconds(now()),
    }
    const body = suites.flatMap(([name, { cases, failures, skipped, durationMs }]) => {
      const counts = { name, tests: cases.length, failures, errors: 0, skipped, time: seconds(durationMs) }
      return [`  <testsuite${attributes(counts)}>`, cases.join('\n'), '  </testsuite>']
    })
    const lines = ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites${attributes(totals)}>`, ...body]
    checkJunitTarget(this.path)
    try {
      mkdirSync(dirname(this.path), { recursive: true })
      writeFileSync(this.path, `${lines.join('\n')}\n</testsuites>\n`)
    } catch (error) {
      throw cannotWrite(error)
    }
  }

  private suiteOf(name: string): JunitSuite {
    if (!this.suites.has(name)) this.suites.set(name, { cases: [], failures: 0, skipped: 0, durationMs: 0 })
    return this.suites.get(name) as JunitSuite
  }
}

function testCase(point: ReportedPoint): string {
  const { file, place, diagnostic, skip, durationMs = 0 } = point
  const line = place?.file === file ? place?.line : undefined
  const own = { name: fullName(point), classname: file ?? RUN_HEADING, file, line, time: seconds(durationMs) }
  const start = `    <testcase${attributes(own)}`
  if (!diagnostic && skip === undefined) return `${start}/>`
  const outcome = diagnostic
    ? `<failure${attributes({ message: diagnostic.message, type: diagnostic.operator })}>` +
      `${asText(plainFailure(point, diagnostic))}</failure>`
    : `<skipped${attributes({ message: skip || undefined })}/>`
  return `${start}>\n      ${outcome}\n    </testcase>`
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3)
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${asText(`${value}`).replaceAll('\n', '&#10;')}"`)
    .join('')
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** XML cannot hold most control characters even as entities, so they are spelt out. */
function asText(text: string): string {
  return escapeLines(text).replace(/[&<>"]/g, (char) => ENTITIES[char] as string)
}
