import type { Document, Node, Pair } from 'yaml'
import { unknownKey } from '../core/matchers.js'
import { framesOf, placed, type Site, siteAt, siteFrom } from '../core/run.js'
import { print } from '../core/values.js'
import { cleanText, fileError } from './text.js'
import { foldedTexts, hidesLines } from './yaml-folding.js'
import { whyTooLarge } from './yaml-size.js'
import { blankOut } from './yaml-verbatim.js'

/** What a field was read from. */
interface Origin {
  name: string
  /** The path of the file, if it is one. */
  file?: string | undefined
  /** Missing for data that a program passed. */
  yaml?: {
    document: Document
    lineAt(offset: number): number
    /** For each text whose lines YAML has joined, the text as it stands in the file. */
    unfolded: Map<string, string>
  }
}

const library = (): typeof import('yaml') => require('yaml')

/** A mistake in a user's data. The message starts with the place, and says what to write. */
function dataError(origin: Origin, line: number | undefined, cause: string): Error {
  const error = fileError(origin.name, line, cause)
  // The line of the file says more than the frames of its reader.
  return origin.file === undefined
    ? error
    : placed(error, siteAt({ file: origin.file, line: line ?? 1, column: 1 }))
}

/** A value in a user's data that knows its place: a line of YAML, or else a path such as `test[0].type`. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly origin: Origin,
    private readonly parent?: Field,
    private readonly key?: string | number,
  ) {}

  /** Whether there is a value. A key with nothing after it has none. */
  get given(): boolean {
    return this.value !== undefined && this.value !== null
  }

  /** Whether the value has keys. */
  get isMapping(): boolean {
    return Object.prototype.toString.call(this.value) === '[object Object]'
  }

  /** If YAML has joined lines of this text, the text with its line breaks still in it. */
  get unfolded(): string | undefined {
    return typeof this.value === 'string' ? this.origin.yaml?.unfolded.get(this.value) : undefined
  }

  /** The field's line, if it is in a file. It is only looked up when a failure reads it. */
  get site(): Site | undefined {
    const { file } = this.origin
    if (file === undefined) return undefined
    return siteFrom(() => framesOf(siteAt({ file, line: this.line ?? 1, column: 1 })))
  }

  /** The field under `key`, which may not be given. */
  get(key: string): Field {
    return new Field(
      this.isMapping ? Reflect.get(this.value as object, key) : undefined,
      this.origin,
      this,
      key,
    )
  }

  /** The items of a list. Any other value is a list of one. */
  items(): Field[] {
    if (!Array.isArray(this.value)) return this.given ? [this] : []
    return Array.from(this.value, (item, index) => new Field(item, this.origin, this, index))
  }

  /** Throws unless this is a mapping with no keys but these. `what` names it, as in `a case`. */
  allow(keys: readonly string[], what: string): void {
    const advice = `${what} has the keys ${keys.join(', ')}`
    if (!this.isMapping) throw this.error(`${advice}, but this is ${print(this.value ?? null, 60)}`)
    const unknown = unknownKey(this.value as object, keys)
    if (unknown !== undefined) throw this.get(unknown).error(`unknown key ${print(unknown, 60)}: ${advice}`)
  }

  /** The one given field among keys that mean the same, or else that of the first key. */
  either(first: string, ...others: string[]): Field {
    const [found, second] = [first, ...others].map((key) => this.get(key)).filter((field) => field.given)
    if (second) throw second.error(`${found?.key} and ${second.key} mean the same: keep one of them`)
    return found ?? this.get(first)
  }

  /** The value as text with LF line ends, which is empty if none is given. */
  text(): string {
    if (!this.given) return ''
    if (typeof this.value === 'string') return cleanText(this.value)
    const advice = this.origin.yaml ? `: write "${this.key}: |" and indent the text below it` : ''
    throw this.error(`${this.key} must be text, but is ${print(this.value, 60)}${advice}`)
  }

  /** The value as a time limit in milliseconds, which is `usual` if none is given. */
  milliseconds(usual: number): number {
    const value = this.value ?? usual
    if (typeof value === 'number' && value >= 0) return value
    throw this.error(`write a number of milliseconds for ${this.key}, such as ${usual}`)
  }

  /** The data that the field holds, whether as it is or as YAML text. `codeKeys` are as for `readYaml`. */
  data(codeKeys: readonly string[] = []): Field {
    if (typeof this.value !== 'string') return this
    const { origin } = this
    if (!origin.yaml) return parse(this.value, { name: `the YAML in ${this.path}` }, (line) => line, codeKeys)
    const { unfolded } = this
    if (unfolded !== undefined && hidesLines(this.value, unfolded)) throw this.foldingError('YAML')
    return parse(this.value, origin, (line) => this.lineOfText(line) ?? line, codeKeys)
  }

  /** An error at this field, or at the given line of its text. */
  error(cause: string, lineOfText?: number): Error {
    const { origin } = this
    if (origin.yaml) return dataError(origin, lineOfText ? this.lineOfText(lineOfText) : this.line, cause)
    return dataError({ name: this.path }, lineOfText, cause)
  }

  /** The error for a text that means something else with its lines joined. `what` names it, as in `table`. */
  foldingError(what: string): Error {
    const cause = `YAML joins these lines into one: write "${this.key}: |" above the ${what}`
    return this.error(cause)
  }

  private get path(): string {
    const { parent, key } = this
    if (!parent) return this.origin.name
    if (typeof key === 'number') return `${parent.path}[${key}]`
    return parent.parent ? `${parent.path}.${key}` : `${parent.path}'s ${key}`
  }

  /** The pair or the item that holds the value. */
  private get entry(): Pair | Node | undefined {
    if (!this.parent) return this.origin.yaml?.document.contents ?? undefined
    const outer = this.parent.node
    if (!outer) return undefined
    const { isMap, isSeq } = library()
    if (isSeq(outer)) return outer.items[Number(this.key)] as Node | undefined
    return isMap(outer) ? outer.items.find(({ key }) => String(key) === this.key) : undefined
  }

  private get node(): Node | undefined {
    const { entry, origin } = this
    if (!entry || !origin.yaml) return undefined
    const { isAlias, isPair } = library()
    const node = (isPair(entry) ? entry.value : entry) as Node | undefined
    return isAlias(node) ? node.resolve(origin.yaml.document) : node
  }

  private get line(): number | undefined {
    const { entry } = this
    const start = ((library().isPair(entry) ? entry.key : entry) as Node | undefined)?.range?.[0]
    return start === undefined ? this.parent?.line : this.lineAt(start)
  }

  /** Only after `|` does each line of a text have a line of the YAML to itself. */
  private lineOfText(line: number): number | undefined {
    const { node } = this
    if (!library().isScalar(node) || node.type !== 'BLOCK_LITERAL' || !node.range) return this.line
    return this.lineAt(node.range[0]) + line
  }

  private lineAt(offset: number): number {
    return this.origin.yaml?.lineAt(offset) ?? 1
  }
}

/**
 * Reads YAML text. Errors call it `name`, and failures point into `file` if it came from one. The values of
 * `codeKeys` are not YAML data, but text as it is written.
 */
export function readYaml(text: string, name: string, file?: string, codeKeys: readonly string[] = []): Field {
  return parse(text, { name, file }, (line) => line, codeKeys)
}

interface Problem {
  offset: number
  cause: string
}

/** By the library's error code, where its own words do not say what to write. */
const ADVICE: Record<string, string> = {
  BAD_ALIAS: 'write "*" in quotes',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and write text that holds ": " on its own line after "|"',
  MULTIPLE_DOCS: 'keep one exercise in a file',
  TAG_RESOLVE_FAILED: 'write text that starts with ! in quotes',
}

function parse(
  text: string,
  origin: Origin,
  outerLine: (line: number) => number,
  codeKeys: readonly string[],
): Field {
  const { text: clean, putBack } = blankOut(cleanText(text), codeKeys)
  const tooLarge = whyTooLarge(clean)
  if (tooLarge) throw dataError(origin, undefined, tooLarge)
  const { LineCounter, parseDocument } = library()
  const lineCounter = new LineCounter()
  const lineAt = (offset: number): number => outerLine(lineCounter.linePos(offset).line)
  // The library's own search for repeated keys takes quadratic time.
  const options = {
    lineCounter,
    merge: true,
    prettyErrors: false,
    uniqueKeys: false,
    logLevel: 'error',
  } as const
  const document = parseDocument(clean, options)
  const problem = findProblem(document, clean) ?? findRepeatedKey(document)
  if (problem) throw dataError(origin, lineAt(problem.offset), `this is not valid YAML. ${problem.cause}`)
  try {
    putBack(document)
    // A schema may be shared by every case, and an alias of an alias still counts many times over.
    const value = document.toJS({ maxAliasCount: 10_000 })
    return new Field(value, { ...origin, yaml: { document, lineAt, unfolded: foldedTexts(document, clean) } })
  } catch (error) {
    throw dataError(origin, undefined, `this is not valid YAML. ${(error as Error).message}`)
  }
}

function findProblem({ errors, warnings }: Document, text: string): Problem | undefined {
  // Ruby tags the mappings that it writes. Any other unknown tag has swallowed a word of the user's.
  const error =
    errors[0] ??
    warnings.find(({ code, message }) => code === 'TAG_RESOLVE_FAILED' && !message.includes('!ruby/'))
  if (!error) return undefined
  const [offset] = error.pos
  const line = text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1)[0]
  const advice = line?.includes('\u00a0')
    ? 'replace the no-break space on this line with a space'
    : ADVICE[error.code]
  return { offset, cause: error.message.replace(/;.*/, '') + (advice ? `: ${advice}` : '') }
}

function findRepeatedKey(document: Document): Problem | undefined {
  let problem: Problem | undefined
  library().visit(document, {
    Map(_, { items }) {
      const seen = new Set<string>()
      for (const { key } of items) {
        const name = String(key)
        const offset = (key as Node | null)?.range?.[0] ?? 0
        if (seen.has(name))
          problem ??= {
            offset,
            cause: `The key ${print(name, 60)} is repeated: keep one, or start each item of a list with "- "`,
          }
        seen.add(name)
      }
    },
  })
  return problem
}
