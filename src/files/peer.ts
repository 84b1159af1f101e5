import { createRequire } from 'node:module'
import { join } from 'node:path'

/** The path of a file in an optional peer, beside the library or else in the user's project. */
export function findPeer(specifier: string): string | undefined {
  for (const resolver of [require, createRequire(join(process.cwd(), 'index.js'))]) {
    try {
      return resolver.resolve(specifier)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error
    }
  }
  return undefined
}

/** Like `findPeer`, but a missing peer is an error that says what `feature` needs and how to get it. */
export function resolvePeer(specifier: string, feature: string, install = specifier): string {
  const path = findPeer(specifier)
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
