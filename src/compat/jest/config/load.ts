// Runs config files. What they import from Jest, Vitest and Vite is answered here, so those need not be installed.

import { isAbsolute, join } from 'node:path'
import { isCode, isInPackage, parseJson, readSource, realFile } from '../../../loader/disk.js'
import { given } from '../../../loader/link/work.js'
import { USUAL_RULES } from '../../../loader/registry/project.js'
import { loadByNode, Registry } from '../../../loader/registry/registry.js'
import { asNamespace, namespaceOf } from '../../../loader/registry/tools.js'
import { Resolver } from '../../../loader/resolve/resolver.js'
import type { Findings, RawConfig } from './suite.js'

const STAND_IN = 'stand-in:'
const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.jsx', '.tsx', '.json']
const resolver = new Resolver({ extensions: EXTENSIONS })

/** The file that a config in `root` means by a path or by the name of a package, if there is one. */
export function findModule(
  name: string,
  root: string,
  kind: 'import' | 'require' = 'require',
): string | undefined {
  const importer = join(root, 'package.json')
  const names = isAbsolute(name) || /^\.\.?[\\/]/.test(name) ? [name] : [name, `./${name}`]
  return names.map((one) => resolver.tryResolve(one, importer, kind, true)).find(Boolean)
}

/** Like `findModule`, but it throws for one that is not there. */
export function needModule(name: string, root: string, setting: string, kind?: 'import'): string {
  const file = findModule(name, root, kind)
  if (!file) throw new Error(`${setting} names ${name}, which is not there`)
  return file
}

/** Throws for a config in a legacy code page, unless its other letters are all in comments. */
export function refuseGarbled(file: string): void {
  const source = readSource(file)
  if (!source.includes('\ufffd') || file.endsWith('package.json')) return
  const { tokensOf }: typeof import('../../../core/lexer.js') = require('../../../core/lexer.js')
  if (Array.from(tokensOf(source)).some(({ value }) => value.includes('\ufffd'))) refuseEncoding(file)
}

/** Throws with the line at which a file is not UTF-8, if there is one. */
export function refuseEncoding(file: string): void {
  const { readText }: typeof import('../../../support/text.js') = require('../../../support/text.js')
  readText(file)
}

/** The value in a JSON file, which may have comments. */
export function readJson(file: string): RawConfig {
  const { tokensOf }: typeof import('../../../core/lexer.js') = require('../../../core/lexer.js')
  refuseGarbled(file)
  try {
    return parseJson(Array.from(tokensOf(readSource(file)), ({ value }) => value).join(''))
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`)
  }
}

/** Loads the files of one config. */
export class ConfigLoader {
  private readonly registry: Registry

  /** `standIns` has the exports for some packages. A name that one lacks comes from the package itself. */
  constructor(
    standIns: Record<string, object>,
    readonly findings: Findings,
  ) {
    const withRest = (name: string, importer: string): object =>
      new Proxy(asNamespace(standIns[name] as object), {
        get: (own, key) =>
          key in own || typeof key === 'symbol' || key === 'then'
            ? Reflect.get(own, key)
            : require('node:module').createRequire(importer)(name)[key],
      })
    this.registry = new Registry(
      {
        ...USUAL_RULES,
        packages: Object.fromEntries(Object.keys(standIns).map((name) => [name, STAND_IN + name])),
        loadOther(request, isSync) {
          const { id, specifier, importer } = request
          if (id.startsWith(STAND_IN)) return given(withRest(specifier, importer))
          if (isCode(id) && !isInPackage(id)) refuseGarbled(id)
          // A shared config may import Vitest too, and is small.
          return isInPackage(id) && !/config|preset/.test(specifier) ? loadByNode(request, isSync) : undefined
        },
      },
      Object.create(null),
    )
  }

  /** What a file exports by default. */
  async exportOf(file: string): Promise<unknown> {
    this.findings.files.add(file)
    if (/\.json$/i.test(file)) return readJson(file)
    const exports = namespaceOf(await this.registry.importFile(realFile(file)))
    return 'default' in exports ? exports.default : undefined
  }

  /** The config in a file, which may export a function that is given `argument`. */
  async configIn(file: string, argument?: unknown): Promise<RawConfig> {
    const exported = await this.exportOf(file)
    const config = await (typeof exported === 'function' ? exported(argument) : exported)
    if (typeof config !== 'object' || config === null)
      throw new Error(`${file} must export an object, or a function that gives one`)
    return config
  }
}
