// The modules that a registry leaves to Node's own loaders.
import { pathToFileURL } from 'node:url'
import type { Work } from '../link/work.js'
import { Module } from '../node-module.js'
import { splitSuffix } from '../resolve/paths.js'
import type { ModuleRequest } from './rules.js'

const { _load: usualLoad } = Module

/** Loads a module that has been found. */
export function* loadByNode({ id }: ModuleRequest, isSync: boolean): Work {
  const [file, suffix] = splitSuffix(id)
  const isUrl = /^(?:node|data):/.test(id)
  if (isSync || id.startsWith('node:') || (!isUrl && !/\.m?js$/.test(file))) return usualLoad(id)
  return yield import(isUrl ? id : pathToFileURL(file).href + suffix)
}

/** Does what `import()` would in a file that Node has loaded. So the project's hooks are asked, and an error is Node's. */
export function* importByNode(specifier: string, importer: string, type?: string): Work {
  const module = new Module(importer)
  module._compile('module.exports = (name, options) => import(name, options)', importer, 'commonjs')
  return yield module.exports(specifier, type === undefined ? undefined : { with: { type } })
}
