import { extname } from 'node:path'

/** How a file is run. `other` is a program in any language that prints TAP. */
export type FileKind = 'script' | 'typescript' | 'html' | 'json' | 'yaml' | 'tap' | 'other'

/** The name that stands for stdin. */
export const STDIN = '-'

const EXTENSIONS: Record<Exclude<FileKind, 'other'>, string[]> = {
  script: ['js', 'mjs', 'cjs'],
  // JSX needs the same compiler.
  typescript: ['ts', 'mts', 'cts', 'tsx', 'jsx'],
  html: ['html'],
  json: ['json'],
  yaml: ['yml', 'yaml'],
  tap: ['tap'],
}

/** The extensions of source code, without their dots. */
export const CODE = [...EXTENSIONS.script, ...EXTENSIONS.typescript]
const DATA = [...EXTENSIONS.html, ...EXTENSIONS.json, ...EXTENSIONS.yaml]

// Data counts only as `.test.`, because an `api.spec.yaml` is far more often a specification than a test.
const TEST_NAME = new RegExp(`\\.(?:(?:test|spec)\\.(?:${CODE.join('|')})|test\\.(?:${DATA.join('|')}))$`)

/** The kind that a file's name gives it. */
export function kindOf(file: string): FileKind {
  if (file === STDIN) return 'tap'
  const extension = extname(file).slice(1).toLowerCase()
  return (Object.entries(EXTENSIONS).find(([, list]) => list.includes(extension))?.[0] as FileKind) ?? 'other'
}

/** Whether a loader of ours turns the file into tests. */
export function isData(file: string): boolean {
  return ['html', 'json', 'yaml'].includes(kindOf(file))
}

/** Whether the name alone marks the file as a test. */
export function hasTestName(file: string): boolean {
  return TEST_NAME.test(file)
}

/** Whether the file is code that can run: neither a list of types nor our config. */
export function isScript(file: string): boolean {
  return (
    ['script', 'typescript'].includes(kindOf(file)) &&
    !/\.d\.[cm]?ts$|(?:^|[\\/])tapwright\.config\.\w+$/.test(file)
  )
}
