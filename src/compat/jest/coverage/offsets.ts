// V8 counts by offsets in the text that ran. Jest needs them for the text before the registry rewrote it.
import { SourceMap, type SourceMapping } from 'node:module'
import type { MappedCode } from '../../../loader/compile/code.js'
import { parseJson } from '../../../loader/disk.js'
import type { CountedRange, FunctionProfile } from './formats.js'

/** Gives the profile that the original text would have had. */
type ProfileTranslator = (functions: FunctionProfile[]) => FunctionProfile[]

/** The offset at which each line starts, and then one past the end. */
function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1), text.length + 1]
}

/**
 * The translator for code that ran from `start` on in its script. Without a map, it is the original. With `isWrapped`,
 * the profile has the function that Jest puts around CommonJS, which then counts as one of the file's.
 */
export function translatorOf(
  { code, map }: MappedCode,
  original: string,
  start: number,
  isWrapped: boolean,
): ProfileTranslator {
  const [lines, originalLines] = [lineStartsOf(code), lineStartsOf(original)]
  const mappings = map && new SourceMap(parseJson(map))

  /** It gives nothing for a place before the original's code. */
  function translate(inScript: number): number | undefined {
    const offset = Math.min(inScript - start, code.length)
    if (offset < 0 || !mappings) return offset < 0 ? undefined : offset
    const line = lines.findLastIndex((lineStart) => lineStart <= offset)
    const entry = mappings.findEntry(line, offset - (lines[line] as number)) as SourceMapping
    if (entry.originalLine === undefined) return undefined
    const past = offset - (lines[entry.generatedLine] as number) - entry.generatedColumn
    const [lineStart, nextLine] = originalLines.slice(entry.originalLine, entry.originalLine + 2) as [
      number,
      number,
    ]
    return Math.min(lineStart + entry.originalColumn + past, nextLine - 1)
  }

  const translateAll = (ranges: CountedRange[]): CountedRange[] =>
    ranges.flatMap(({ count, ...range }) => {
      const [startOffset, endOffset] = [translate(range.startOffset), translate(range.endOffset) as number]
      return startOffset === undefined ? [] : { startOffset, endOffset, count }
    })

  return (functions) => {
    const isOriginal = ({ ranges }: FunctionProfile): boolean =>
      translate(ranges[0]?.startOffset as number) !== undefined
    // The blocks of the top level are in the functions that have been put around it.
    const wrappers = functions.filter((one) => !isOriginal(one))
    const whole = { startOffset: 0, endOffset: original.length, count: wrappers[1]?.ranges[0]?.count ?? 1 }
    const blocks = translateAll(wrappers.flatMap(({ ranges }) => ranges))
    const script = {
      functionName: '',
      isBlockCoverage: true,
      ranges: [{ ...whole, endOffset: whole.endOffset + 1 }],
    }
    return [
      ...(isWrapped ? [script] : []),
      {
        functionName: isWrapped ? 'Object.<anonymous>' : '',
        isBlockCoverage: true,
        ranges: [whole, ...blocks],
      },
      ...functions.filter(isOriginal).map((one) => ({ ...one, ranges: translateAll(one.ranges) })),
    ]
  }
}
