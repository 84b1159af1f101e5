// The project's Babel. We only look whether there is a config: what is in it is left to Babel.
import { basename, dirname, join } from 'node:path'
import { entryAt, manifestIn } from '../../../loader/disk.js'
import { Module } from '../../../loader/node-module.js'
import { outlineOf } from '../../../loader/outline.js'
import { filesNamed, upwardsFrom } from './files.js'
import { findModule, refuseGarbled } from './load.js'
import { stampOf } from './stamps.js'
import type { RawConfig } from './suite.js'
import { type TransformSteps, textOfOptions } from './transformer.js'

const MACRO = /[./]macro(?:\.c?js)?$/

/** The files that Babel may read. `babelRoot` has the config for all files, and `files` are those of the project. */
export function babelConfigsOf(root: string, babelRoot: string, files: string[]): string[] {
  const above = upwardsFrom(root)
  const nearestPackage = above.findIndex((folder) => entryAt(join(folder, 'package.json')))
  const folders = new Set([
    ...above.slice(0, nearestPackage + 1 || undefined),
    ...files.filter((file) => /^(?:\.babelrc|package\.json$)/.test(basename(file))).map(dirname),
  ])
  const configsIn = (folder: string): string[] => [
    ...[join(folder, '.babelrc')].filter(entryAt),
    ...filesNamed(folder, '.babelrc', ['json']),
    ...(hasBabelKey(folder) ? [join(folder, 'package.json')] : []),
  ]
  return [...filesNamed(babelRoot, 'babel.config', ['json']), ...[...folders].flatMap(configsIn)]
}

function hasBabelKey(folder: string): boolean {
  try {
    return Boolean(manifestIn(folder)?.fields.babel)
  } catch {
    // A fixture may be broken on purpose.
    return false
  }
}

/** The file of a package that babel-jest depends on. Under pnpm, only Jest's own packages can see it. */
export function findBabelPackage(name: string, root: string): string | undefined {
  let folder = root
  let found = findModule(name, folder)
  for (const owner of ['jest', 'jest-cli', 'jest-config', 'babel-jest']) {
    const file = found ? undefined : findModule(owner, folder)
    if (!file) continue
    folder = dirname(file)
    found = findModule(name, folder)
  }
  return found
}

/** The steps of the `@babel/core` in `main`, as babel-jest takes them. */
export function babelSteps(main: string, options: RawConfig): TransformSteps {
  const babel = (): RawConfig => Module._load(main) as RawConfig
  const stamps = new Map<string, string>()
  function configFor(file: string, supports: object): RawConfig {
    const caller = { name: 'babel-jest', ...options.caller, ...supports }
    const config = babel().loadPartialConfigSync({
      ...options,
      caller,
      filename: file,
      sourceMaps: true,
      compact: false,
    })
    if (!config) throw new Error(`Babel's config ignores ${file}: add it to transformIgnorePatterns too`)
    return config
  }
  return {
    keyOf(source, file, supports) {
      const { files: configs = [], options: all } = configFor(file, supports)
      const imports = source.includes('macro') ? outlineOf(file, source).imports : []
      const macros = imports
        .filter((name) => MACRO.test(name))
        .flatMap((name) => findModule(name, dirname(file)) ?? [])
      // A plugin that a config has made itself has no file.
      const plugins = [...all.plugins, ...all.presets].flatMap((item) => item.file?.resolved ?? [])
      const files = [...configs, ...plugins, ...macros]
      if (!stamps.has(files.join())) {
        configs.forEach(refuseGarbled)
        stamps.set(files.join(), stampOf(files))
      }
      return { key: stamps.get(files.join()) + textOfOptions(all), files }
    },
    run: (source, file, supports) => babel().transformSync(source, configFor(file, supports).options),
  }
}
