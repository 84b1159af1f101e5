import { isPlain } from '../../../core/values.js'
import { listOf } from '../../../support/lists.js'
import type { RawConfig } from './suite.js'

/** Vite's aliases as a list, from either of their forms. */
export function aliasesOf(alias: RawConfig | undefined): RawConfig[] {
  return Array.isArray(alias)
    ? alias
    : Object.entries(alias ?? {}).map(([find, replacement]) => ({ find, replacement }))
}

/** One config over another, as `mergeConfig` makes it: objects are merged, and lists are joined unless `replacesLists`. */
export function mergeConfig(under: RawConfig, over: RawConfig, replacesLists = false): RawConfig {
  if (typeof under === 'function' || typeof over === 'function')
    throw new TypeError('mergeConfig takes objects: call a config that is a function first')
  const merged = { ...under }
  for (const [key, value] of Object.entries(over)) {
    const before = merged[key]
    if (value === undefined || value === null) continue
    if (before === undefined || before === null) merged[key] = value
    else if (isPlain(before) && isPlain(value)) merged[key] = mergeConfig(before, value, replacesLists)
    else if (key === 'alias') merged[key] = [...aliasesOf(value), ...aliasesOf(before)]
    else if (!replacesLists && (Array.isArray(before) || Array.isArray(value)))
      merged[key] = [...listOf(before), ...listOf(value)]
    else merged[key] = value
  }
  return merged
}

/** Compiler options without their undefined values, which would hide those of a tsconfig.json. */
export function withoutUndefined(options: RawConfig): RawConfig {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))
}
