// Optional peers. package.json accepts any version of each, so that installing never fails in a project that has
// another one for its own use. The version is checked here instead, when a peer is needed.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** The lowest version of each peer that works, and the first that does not, where its internals are used. */
const VERSIONS: Record<string, [lowest: string, below?: string]> = {
  // Older versions take their tokens from another copy of acorn than the one that they extend.
  '@sveltejs/acorn-typescript': ['1.0.10'],
  '@testing-library/dom': ['10.0.0'],
  '@testing-library/react': ['16.0.0'],
  c8: ['10.0.0'],
  chai: ['4.0.0'],
  'chai-dom': ['1.12.0'],
  esbuild: ['0.23.0'],
  'happy-dom': ['21.0.1', '22.0.0'],
  jsdom: ['26.0.0'],
  nock: ['14.0.0'],
  'playwright-core': ['1.60.0'],
  react: ['18.0.0'],
  'react-dom': ['18.0.0'],
  // Older versions cut text at a NUL, which can give a false green, and compute `log` differently.
  'sql.js': ['1.16.0'],
  'swipl-wasm': ['8.0.5'],
  'tau-prolog': ['0.3.4', '0.4.0'],
  'tree-sitter-haskell': ['0.23.1', '0.24.0'],
  tsx: ['4.19.0'],
  'web-tree-sitter': ['0.27.0'],
}

// Taken now, because a test may mock it.
const { cwd } = process

/** The path of a file in an optional peer, beside the library or else in the user's project. */
export function findPeer(specifier: string): string | undefined {
  for (const resolver of [require, createRequire(join(cwd(), 'index.js'))]) {
    try {
      return resolver.resolve(specifier)
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      // A version that is too old may lack the file.
      if (code !== 'MODULE_NOT_FOUND' && code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error
    }
  }
  return undefined
}

/**
 * Like `findPeer`, but a peer that is missing, or has a version that does not work, is an error. That says what
 * `feature` needs and how to get it.
 */
export function resolvePeer(specifier: string, feature: string, install = specifier): string {
  const path = findPeer(specifier)
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] as string
  const anyFile = path ?? findPeer(name)
  if (anyFile !== undefined) checkPeerVersion(name, anyFile, feature)
  if (path === undefined)
    throw new Error(
      `${feature} needs a package that is not installed. Run: npm install --save-dev ${install}`,
    )
  return path
}

/** Loads an optional peer. Node 20.19 can `require` an ES module too. */
export function loadPeer<Module>(specifier: string, feature: string, install = specifier): Module {
  return require(resolvePeer(specifier, feature, install))
}

/** Throws unless the package `name`, of which `file` is a part, has a version that works. */
export function checkPeerVersion(
  name: string,
  file: string,
  feature: string,
  lowest = VERSIONS[name]?.[0],
): void {
  const below = VERSIONS[name]?.[1]
  const found = lowest && versionOf(name, file)
  if (!found || (!isBefore(found, lowest) && (below === undefined || isBefore(found, below)))) return
  const range = below === undefined ? `${lowest} or later` : `from ${lowest} to below ${below}`
  const wanted = below === undefined ? 'latest' : /^(?:0\.)?\d+/.exec(lowest)?.[0]
  throw new Error(
    `${feature} needs ${name} ${range}, but found ${found}. Run: npm install --save-dev ${name}@${wanted}`,
  )
}

/** Looks upwards from a file, because many packages do not export their package.json. */
function versionOf(name: string, file: string): string | undefined {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    try {
      const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\ufeff/, ''))
      if (manifest.name === name && typeof manifest.version === 'string') return manifest.version
    } catch {
      // Most folders have no package.json.
    }
  }
  return undefined
}

/** Compares the three numbers. A pre-release counts as its release, and a nightly `0.0.0-...` as the newest. */
function isBefore(version: string, other: string): boolean {
  if (version.startsWith('0.0.0-')) return false
  const [left, right] = [version, other].map((text) =>
    text.split('.', 3).map((part) => Number.parseInt(part, 10)),
  )
  const index = left?.findIndex((part, place) => part !== right?.[place]) ?? -1
  return index !== -1 && (left?.[index] as number) < (right?.[index] as number)
}
