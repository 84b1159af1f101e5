// Reads the options of coverage from a file. Other tools use the same file names, so a file that was only found,
// and not named by the user, is left alone when it is not meant for us.
import { readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { warn } from '../../../hosts/node/output/output.js'
import { fileError, MAX_FILE_BYTES, markedEncoding, readText } from '../../../support/text.js'
import { checkKeys, distance, isRecord, UsageError } from '../../settings/usage.js'
import { type CoverageOptions, FILE_OPTIONS } from './options.js'

const NAMES = ['.coveragerc', ...['json', 'jsonc', 'yaml', 'yml', 'toml'].map((type) => `.coverage.${type}`)]
const TOML = /\.toml$/i

/** The options in the file that is `named`, or else in the first of the usual files that has any. */
export function readConfigFile(named: string | undefined, cwd: string): CoverageOptions {
  if (named !== undefined) {
    if (isIni(resolve(cwd, named)))
      throw new UsageError(
        `${named} cannot be read, since it looks like INI: write JSON or YAML, or TOML in a file whose name ends in .toml`,
      )
    const options = checked(parse(named, cwd) ?? {}, named)
    if (Object.keys(options).length === 0) warn(`${named} has none of the options of coverage`)
    return options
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

/** Whether the file starts with a `[section]` line, or with a comment of INI. TOML has such lines too. */
function isIni(path: string): boolean {
  if (TOML.test(path)) return false
  return /^(?:;|\[[\w:. -]+\])/.test(
    glanceAt(path)
      .replace(/^\s*#.*/gm, '')
      .trim(),
  )
}

/** A misspelt option counts too, or a threshold could be lost to one wrong letter. */
function looksLikeOption(word: string): boolean {
  const typed = word.toLowerCase().slice(0, 40)
  // Too many ordinary words are close to `clean`.
  const isClose = (option: string): boolean =>
    distance(typed, option.toLowerCase()) <= (option === 'clean' ? 0 : 2)
  return Object.keys(FILE_OPTIONS).some(isClose)
}

/** The data in a file that was found, unless it shows no sign of being meant for us. */
function parseIfOurs(name: string, cwd: string): unknown {
  try {
    const data = parse(name, cwd)
    // Python's coverage.py has a table `report`, which is no misspelling of `reporter`.
    const isOurs = ([key, value]: [string, unknown]): boolean =>
      looksLikeOption(key) && !(key === 'report' && isRecord(value))
    if (isRecord(data) && Object.entries(data).some(isOurs)) return data
  } catch (error) {
    const words = new Set(
      glanceAt(resolve(cwd, name))
        .replaceAll('\0', '')
        .match(/[\w-]{4,}/g),
    )
    if ([...words].some(looksLikeOption)) throw error
  }
  warn(`${name} is left alone, because it has none of the options of coverage`)
  return undefined
}

/** The data in a file, or nothing if it is empty. */
function parse(name: string, cwd: string): unknown {
  try {
    const text = readText(resolve(cwd, name), name)
    if (TOML.test(name)) return parseToml(text, name)
    const isJson = /\.jsonc?$/.test(name) || (!/\.ya?ml$/.test(name) && /^\s*(?:\{|\/[/*])/.test(text))
    if (isJson) return parseJson(text, name)
    const { readYaml }: typeof import('../../../support/yaml.js') = require('../../../support/yaml.js')
    return readYaml(text, name).value ?? undefined
  } catch (error) {
    throw new UsageError((error as Error).message)
  }
}

function parseToml(text: string, name: string): unknown {
  const toml: typeof import('smol-toml', { with: { 'resolution-mode': 'import' }}) = require('smol-toml')
  try {
    return toml.parse(text)
  } catch (error) {
    if (!(error instanceof toml.TomlError)) throw error
    // The rest of the message is a picture of the place.
    const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '')
    throw fileError(name, error.line, `this is not valid TOML: ${cause}`)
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
  if (!isRecord(data)) checkKeys(data, FILE_OPTIONS, name)
  const { $schema: _, config, ...given } = data as Record<string, unknown>
  // In YAML, a key with nothing after it is null.
  const options = Object.fromEntries(Object.entries(given).map(([key, value]) => [key, value ?? undefined]))
  checkKeys(options, FILE_OPTIONS, name)
  if (config !== undefined) warn(`in ${name}, the option config has no effect`)
  return options
}
