import { extname } from 'node:path'

/** How a file is run. `other` is a program in any language that prints TAP. */
export type FileKind = 'script' | 'typescript' | 'html' | 'json' | 'yaml' | 'tap' | 'other'

/** The name that stands for stdin. */
export const STDIN = '-'

/** The folders that a search leaves out. */
export const NEVER_SEARCHED = ['node_modules', '.git']

const EXTENSIONS: Record<Exclude<FileKind, 'other'>, string[]> = {
  script: ['js', 'mjs', 'cjs'],
  // JSX needs the same compiler.
  typescript: ['ts', 'mts', 'cts', 'tsx', 'jsx'],
  html: ['html', 'htm'],
  json: ['json'],
  yaml: ['yml', 'yaml'],
  tap: ['tap'],
}

/** The extensions of source code, without their dots. */
export const CODE = [...EXTENSIONS.script, ...EXTENSIONS.typescript]
const DATA = [...EXTENSIONS.html, ...EXTENSIONS.json, ...EXTENSIONS.yaml]

// JSON and YAML count only as `.test.`, because an `api.spec.yaml` is far more often a specification than a test.
const TEST_NAME = new RegExp(
  `\\.(?:(?:test|spec)\\.(?:[^\\\\/]*\\.)?(?:${[...CODE, ...EXTENSIONS.html].join('|')})|test\\.(?:[^\\\\/]*\\.)?(?:${DATA.join('|')}))$`,
)
const SURE_NAME = new RegExp(`\\.(?:(?:test|spec)\\.(?:${CODE.join('|')})|test\\.(?:html|json|ya?ml))$`)
const DECLARATIONS = /\.d\.(?:\w+\.)?[cm]?ts$/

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

/** Whether the name is that of a test, or may be, as `b.test.e2e.js` is. */
export function hasTestName(file: string): boolean {
  return TEST_NAME.test(file) && !DECLARATIONS.test(file)
}

/** Whether the name may be that of a test, but also that of a helper or a fixture, such as `b.test.utils.js`. */
export function mayBeHelper(file: string): boolean {
  return hasTestName(file) && !SURE_NAME.test(file)
}

/** Whether the file is code that can run: neither a list of types nor our config. */
export function isScript(file: string): boolean {
  return (
    ['script', 'typescript'].includes(kindOf(file)) &&
    !DECLARATIONS.test(file) &&
    !/(?:^|[\\/])tapwright\.config\.\w+$/.test(file)
  )
}
