// What a worker has resolved for its earlier test files. Tests may write modules, so only what they have left alone counts.

import { dirname, resolve } from 'node:path'
import { kept } from '../../core/host.js'
import { isInPackage, toJson } from '../disk.js'
import { Resolver } from './resolver.js'

const byRules = kept('resolved paths', () => new Map<string, Map<string, { id: string; folder: string }>>())

const { statSync }: typeof import('node:fs') = require('node:fs')
const STARTED_AT = kept('start of the process', () => Date.now() - process.uptime() * 1000)

/** Whether a file or a folder has been as it is since before this process began, so that no test has changed it. */
export function isUnchanged(path: string): boolean {
  try {
    return statSync(path).ctimeMs < STARTED_AT
  } catch {
    return false
  }
}

/** The earlier answers for one set of rules. */
class EarlierPaths {
  private readonly answers: Map<string, { id: string; folder: string }>
  /** Whether each folder that this test file has asked about is unchanged. */
  private readonly folders = new Map<string, boolean>()

  constructor(rules: object) {
    const key = toJson(rules)
    this.answers = byRules.get(key) ?? new Map()
    byRules.set(key, this.answers)
  }

  /** The earlier answer, or else that of `find`. */
  recall(key: string, specifier: string, importer: string, find: () => string): string {
    const known = this.answers.get(key)
    if (known && !this.folders.has(known.folder)) this.folders.set(known.folder, isUnchanged(known.folder))
    if (known && this.folders.get(known.folder)) return known.id
    const id = find()
    const folder = dirname(id)
    // An alias or a folder's package.json depends on more than the names in one folder.
    if (isInPackage(id) || folder === dirname(resolve(importer, '..', specifier)))
      this.answers.set(key, { id, folder })
    return id
  }
}

/** Has the resolvers that are made from now on use what earlier test files have found. */
export function keepResolvedPaths(): void {
  Resolver.memoryFor = (rules) => new EarlierPaths(rules)
}
