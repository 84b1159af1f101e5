// Reads the options of coverage from a file. Other tools use the same file names, so a file that was only found,
// and not named by the user, is left alone when it is not meant for us.
import { readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { warn } from '../../../hosts/node/output.js'
import { fileError, MAX_FILE_BYTES, markedEncoding, readText } from '../../../support/text.js'
import { checkKeys, distance, isRecord, UsageError } from '../../settings/usage.js'
import { type CoverageOptions, FILE_OPTIONS } from './options.js'

const NAMES = ['.coveragerc', '.coverage.json', '.coverage.jsonc', '.coverage.yaml', '.coverage.yml']
const TOML = '.coverage.toml'
const FORMATS = 'write the options as JSON or YAML, in .coverage.json or .coverage.yaml'
/** Options of poku's plugin that change no verdict. A file that was written for it works as it is. */
const WITHOUT_EFFECT = ['hyperlinks', 'tempDirectory', 'clean', 'excludeAfterRemap', 'config']

/** The options in the file that is `named`, or else in the first of the usual files that has any. */
export function readConfigFile(named: string | undefined, cwd: string): CoverageOptions {
  if (named !== undefined) {
    if (named.endsWith('.toml') || isIni(resolve(cwd, named)))
      throw new UsageError(`${named} cannot be read, since it is TOML or INI: ${FORMATS}`)
    return checked(parse(named, cwd), named)
  }
  let found: { name: string; options: CoverageOptions } | undefined
  for (const name of NAMES) {
    const path = resolve(cwd, name)
    // Python's coverage.py keeps its settings in a `.coveragerc` of INI form.
    if (!isSmallFile(path) || isIni(path)) continue
    if (found) {
      warn(`${name} is not read, because ${found.name} comes first`)
      continue
    }
    const data = parseIfOurs(name, cwd)
    if (data !== undefined) found = { name, options: checked(data, name) }
  }
  if (!found && isSmallFile(resolve(cwd, TOML))) warn(`${TOML} is not read: ${FORMATS}`)
  return found?.options ?? {}
}

/** A file above the limit holds some tool's results, and no options. */
function isSmallFile(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false })
  return stats?.isFile() === true && stats.size <= MAX_FILE_BYTES
}

/** The text of a file that may be another tool's, and so may be in any encoding. */
function glanceAt(path: string): string {
  if (!isSmallFile(path)) return ''
  const bytes = readFileSync(path)
  return new TextDecoder(markedEncoding(bytes)?.replace('32', '8')).decode(bytes)
}

/** Whether the file starts with a `[section]` line, or with a comment of INI. */
function isIni(path: string): boolean {
  return /^(?:;|\[[\w:. -]+\])/.test(
    glanceAt(path)
      .replace(/^\s*#.*/gm, '')
      .trim(),
  )
}

/** A misspelt option counts too, or a threshold could be lost to one wrong letter. */
function looksLikeOption(word: string): boolean {
  const typed = word.toLowerCase().slice(0, 40)
  return Object.keys(FILE_OPTIONS).some((option) => distance(typed, option.toLowerCase()) <= 2)
}

/** The data in a file that was found, unless it is empty or shows no sign of being meant for us. */
function parseIfOurs(name: string, cwd: string): unknown {
  try {
    const data = parse(name, cwd)
    if (data === undefined || (isRecord(data) && Object.keys(data).some(looksLikeOption))) return data
  } catch (error) {
    const words = new Set(
      glanceAt(resolve(cwd, name))
        .replaceAll('\0', '')
        .match(/[\w-]{4,}/g),
    )
    if ([...words].some(looksLikeOption)) throw error
  }
  warn(`${name} is left alone, because it is not JSON or YAML with any of the options of coverage`)
  return undefined
}

/** The data in a file, or nothing if it is empty. */
function parse(name: string, cwd: string): unknown {
  try {
    const text = readText(resolve(cwd, name), name)
    const isJson = /\.jsonc?$/.test(name) || (!/\.ya?ml$/.test(name) && /^\s*(?:\{|\/[/*])/.test(text))
    if (isJson) return parseJson(text, name)
    const { readYaml }: typeof import('../../../support/yaml.js') = require('../../../support/yaml.js')
    return readYaml(text, name).value ?? undefined
  } catch (error) {
    throw new UsageError((error as Error).message)
  }
}

/** Reads JSON that may have comments and trailing commas. They become spaces, so that lines keep their numbers. */
function parseJson(text: string, name: string): unknown {
  const blank = (found: string): string => (found.startsWith('"') ? found : found.replace(/./g, ' '))
  const plain = text
    .replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, blank)
    .replace(/"(?:[^"\\\n]|\\.)*"|,(?=\s*[}\]])/g, blank)
  try {
    return plain.trim() === '' ? undefined : JSON.parse(plain)
  } catch (error) {
    const { message } = error as Error
    const offset = /at position (\d+)/.exec(message)?.[1]
    const line = offset === undefined ? undefined : plain.slice(0, Number(offset)).split('\n').length
    throw fileError(name, line, `this is not valid JSON. ${message}`)
  }
}

function checked(data: unknown, name: string): CoverageOptions {
  if (!isRecord(data)) {
    checkKeys(data ?? {}, FILE_OPTIONS, name)
    return {}
  }
  const ignored = WITHOUT_EFFECT.filter((key) => key in data)
  const given = Object.entries(data).filter(([key]) => key !== '$schema' && !ignored.includes(key))
  // In YAML, a key with nothing after it is null.
  const options = Object.fromEntries(given.map(([key, value]) => [key, value ?? undefined]))
  checkKeys(options, FILE_OPTIONS, name)
  if (ignored.length > 0) warn(`in ${name}, these options have no effect: ${ignored.join(', ')}`)
  return options
}
