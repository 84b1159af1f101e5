import { randomUUID } from 'node:crypto'
import { promised } from '../../../core/run.js'
import type { RunCase } from './cases.js'
import { EngineProcess } from './process.js'
import type { CaseOutcome, EngineLaunch, EngineReport, Faults, SolutionEngine } from './protocol.js'

/**
 * Runs the cases of one solution, in order. One process runs as many as it can, ahead of the points that ask for
 * them. A case that ends it costs no other case its outcome, since the next one to be asked for starts another.
 */
export class Runner {
  private readonly outcomes = new Map<RunCase, CaseOutcome>()
  private process: EngineProcess | undefined
  private wake: (() => void) | undefined

  /** `timeout` is the milliseconds that a case may take, which may be infinite. */
  constructor(
    readonly engine: SolutionEngine,
    private readonly cases: readonly RunCase[],
    private readonly timeout: number,
  ) {}

  /** Waits for what becomes of a case. The queue is serial, so no two calls overlap. */
  async outcomeOf(wanted: RunCase): Promise<CaseOutcome> {
    while (!this.outcomes.has(wanted)) {
      if (this.process) await this.nextEvent(this.process)
      else this.start(this.cases.slice(this.cases.indexOf(wanted)))
    }
    return this.outcomes.get(wanted) as CaseOutcome
  }

  private async nextEvent(running: EngineProcess): Promise<void> {
    running.keepAlive(true)
    await promised<void>((resolve) => {
      this.wake = resolve
    })
    running.keepAlive(false)
  }

  private start(rest: readonly RunCase[]): void {
    const cases = rest.filter((each) => !this.outcomes.has(each))
    const token = randomUUID()
    const launch = this.engine.prepare(cases, token)
    if (typeof launch === 'string' || launch instanceof Map) this.recordFaults(cases, launch)
    else this.run(cases, launch, token)
  }

  private run(cases: readonly RunCase[], launch: EngineLaunch, token: string): void {
    const loadLimit = Math.max(this.engine.loadLimit, this.timeout)
    let isLoaded = false
    let done = 0
    const finish = (): void => {
      running.stop()
      this.process = undefined
    }
    const report = (said: EngineReport): void => {
      if (said[0] === 'loaded') isLoaded = true
      else if (said[0] === 'unloadable')
        this.recordFaults(cases, launch.findFaults?.('') ?? `the solution does not load: ${said[1]}`)
      else if (said[0] === 'raised' || said[0] === 'error')
        this.outcomes.set(cases[done++] as RunCase, [said[0], launch.reword?.(said[1]) ?? said[1]])
      else if (said[0] !== 'restart') this.outcomes.set(cases[done++] as RunCase, said)
      if (['unloadable', 'fatal', 'restart'].includes(said[0]) || done === cases.length) finish()
      else running.expectReport(this.timeout)
      this.wake?.()
    }
    const ended = (cause: string, output: string): void => {
      if (isLoaded) this.outcomes.set(cases[done] as RunCase, ['error', cause])
      else
        this.recordFaults(
          cases,
          launch.findFaults?.(output) ?? `${cause}, before any case ran${lastWords(output)}`,
        )
      finish()
      this.wake?.()
    }
    const running = new EngineProcess(launch, token, loadLimit + cases.length * this.timeout, {
      report,
      ended,
    })
    running.expectReport(loadLimit)
    this.process = running
  }

  private recordFaults(cases: readonly RunCase[], faults: Faults): void {
    for (const each of cases) {
      const fault = typeof faults === 'string' ? faults : faults.get(each)
      if (fault !== undefined) this.outcomes.set(each, ['error', fault])
    }
  }
}

/** An engine that is broken or too old says so only in its output. */
function lastWords(output: string): string {
  const words = output.slice(-300).trim()
  return words && `. The output ends with: ${words}`
}
