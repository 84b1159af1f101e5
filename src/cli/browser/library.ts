// The script that gives a page the library. It is built once for a run, and comes before every script of a page.

import { readdirSync } from 'node:fs'
import { join, relative } from 'node:path'
import type { Plugin } from 'esbuild'
import { LIBRARY, LIBRARY_URL, type PageJob } from '../../hosts/browser/protocol.js'
import { PACKAGE_FOLDER } from '../../hosts/node/paths.js'
import { withSlashes } from '../../support/files.js'

/** The folder of the library's build for browsers. */
export const BROWSER_BUILD = join(PACKAGE_FOLDER, 'dist', 'browser')

/** React Testing Library, with its renders removed after each test. */
const TESTING_LIBRARY = join(BROWSER_BUILD, 'extensions', 'react', 'testing-library.js')

/** A page may well declare a class `Map` or `Set` of its own, which would hide the one that the library means. */
const BUILT_INS =
  'Array, Boolean, Error, JSON, Map, Math, Number, Object, Promise, Proxy, Reflect, RegExp, Request, Set, String, ' +
  'Symbol, TypeError, URL, WeakMap, WeakSet'

const nameOf = (path: string): string => withSlashes(relative(BROWSER_BUILD, path))

/** The modules that a page has already. `tapwright/react` is not among them: it must share React with the test. */
function sharedModules(): string[] {
  return readdirSync(BROWSER_BUILD, { recursive: true, encoding: 'utf8' })
    .map(withSlashes)
    .filter((name) => name.endsWith('.js') && !/^(?:entries|extensions)\/react\b/.test(name))
}

/** The module that esbuild makes the library's script from. */
export function libraryEntry(): string {
  const loaders = sharedModules().map((name) => `'${name}': () => require("./${name}")`)
  return `${LIBRARY} = { modules: { ${loaders.join(', ')} } }`
}

/** The script that starts a page on `job`. In a frame it only has the frame's errors reported. */
export function startScript(library: string, job: PageJob): string {
  return `if (window === top) {
const { ${BUILT_INS} } = globalThis;
${library}
${LIBRARY}.runner = ${LIBRARY}.modules['runner.js']().start(${JSON.stringify(job)}, (url) => import(url))
} else try { ${LIBRARY}.runner.watchFrame(window) } catch {}
//# sourceURL=${LIBRARY_URL}`
}

/** Has a test's bundle use the library that its page has, whichever copy the project may have installed. */
export function libraryOfPage(): Plugin {
  const { exports } = require(join(PACKAGE_FOLDER, 'package.json'))
  const modules = new Set(sharedModules())
  return {
    name: 'tapwright',
    setup(build) {
      build.onResolve({ filter: /^tapwright(?:\/|$)/ }, ({ path, kind }) => {
        const entry = exports[path.replace('tapwright', '.')]
        const forNode: string | undefined = entry?.[kind === 'require-call' ? 'require' : 'import']?.default
        if (forNode === undefined) return undefined
        if (!entry.browser) return { errors: [{ text: needsNode(path) }] }
        return { path: join(BROWSER_BUILD, relative('dist', forNode)) }
      })
      build.onResolve({ filter: /^@testing-library\/react$/ }, ({ importer }) =>
        importer === TESTING_LIBRARY ? undefined : { path: TESTING_LIBRARY },
      )
      build.onLoad({ filter: /[\\/]dist[\\/]browser[\\/].*\.js$/ }, ({ path }) =>
        modules.has(nameOf(path))
          ? { contents: `module.exports = ${LIBRARY}.modules['${nameOf(path)}']()` }
          : undefined,
      )
    },
  }
}

/** What to say of something that a test uses, and that a browser does not have. */
export function needsNode(what: string): string {
  return `${what} needs Node, and cannot run in a browser: run this file without --browser`
}
