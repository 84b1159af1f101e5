// The languages that have a parser here. Each parser loads when its language is first used.

import { host } from '../../core/host.js'
import { misuse } from '../../core/matchers.js'
import { print } from '../../core/values.js'
import type { Parser } from './tree.js'

/** A language that `tapwright/code` reads. */
export type Language = 'javascript' | 'typescript' | 'haskell' | 'prolog'

interface Support {
  /** Matches the names of its files. */
  files: RegExp
  /** What starts a comment that runs to the end of the line. */
  comment: string
  load(): Parser | Promise<Parser>
}

/** @internal What is known of each language. */
export const LANGUAGES: Record<Language, Support> = {
  javascript: {
    files: /\.[cm]?js$/i,
    comment: '//',
    load: () =>
      (require('./languages/javascript.js') as typeof import('./languages/javascript.js')).javascript,
  },
  typescript: {
    files: /\.[cm]?ts$/i,
    comment: '//',
    load: () =>
      (require('./languages/typescript.js') as typeof import('./languages/typescript.js')).loadTypeScript(),
  },
  haskell: {
    files: /\.hs$/i,
    comment: '--',
    load: () => (require('./languages/haskell.js') as typeof import('./languages/haskell.js')).loadHaskell(),
  },
  prolog: {
    files: /\.pl$/i,
    comment: '%',
    load: () => (require('./languages/prolog.js') as typeof import('./languages/prolog.js')).loadProlog(),
  },
}

const parsers = new Map<Language, Parser>()
const loading = new Map<Language, Promise<void>>()

/** @internal Reads a language's name in any case, and throws for one that is not known. */
export function readLanguage(name: unknown): Language {
  const language = typeof name === 'string' ? name.trim().toLowerCase() : ''
  if (Object.hasOwn(LANGUAGES, language)) return language as Language
  throw misuse(`unknown language ${print(name, 60)}: write one of ${Object.keys(LANGUAGES).join(', ')}`)
}

/** @internal The language that a file's extension names, if any. */
export function languageOfFile(path: string): Language | undefined {
  return (Object.keys(LANGUAGES) as Language[]).find((language) => LANGUAGES[language].files.test(path))
}

/**
 * Loads the parser of a language. `analyse` and `toPassInspection` need this first for Haskell, whose parser
 * cannot load synchronously. It rejects if the parser's package is not installed.
 * @example
 * await loadLanguage('haskell')
 * expect('double = (* 2)').toPassInspection('UsesMath', { language: 'haskell' })
 */
export async function loadLanguage(language: Language): Promise<void> {
  const known = readLanguage(language)
  const load = async (): Promise<void> => {
    if (!parsers.has(known)) parsers.set(known, await host.load(LANGUAGES[known].load))
  }
  if (!loading.has(known)) loading.set(known, load())
  await loading.get(known)
}

/** @internal The parser of a language, which is loaded now if that can be done synchronously. */
export function parserFor(language: Language): Parser {
  const loaded = parsers.get(language)
  if (loaded) return loaded
  if (language === 'haskell')
    throw misuse("the parser for Haskell is not loaded yet: write await loadLanguage('haskell') first")
  const parser = host.load(LANGUAGES[language].load) as Parser
  parsers.set(language, parser)
  return parser
}
