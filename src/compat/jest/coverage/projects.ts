// Finds the project's own tool, and pairs the projects that run with those that it has read from the same config.
import { join, resolve } from 'node:path'
import { findModule } from '../config/load.js'
import type { MeterSetup } from './formats.js'

type Named = MeterSetup['projects'][number]

/** The file of Jest's core. A strict package manager shows it only to the packages on the way there. */
export function findJestCore(root: string): string | undefined {
  const nextTo = (file: string, name: string): string => findModule(name, join(file, '..')) ?? file
  const near = ['react-scripts/package.json', 'jest', 'jest-cli'].reduce(nextTo, join(root, 'package.json'))
  return findModule('@jest/core', join(near, '..'))
}

/** The tool's project for each of ours. Those with the same root and no names are taken in order. */
export function matchProjects<Theirs>(
  ours: Named[],
  theirs: Theirs[],
  read: (one: Theirs) => object,
): Theirs[] {
  const left = new Set(theirs)
  return ours.map(({ root, name }) => {
    const inRoot = [...left].filter((one) => resolve((read(one) as Named).root) === root)
    const found = inRoot.find((one) => (read(one) as Named).name === name) ?? inRoot[0]
    if (!found) throw new Error(`it has no project in ${root}`)
    left.delete(found)
    return found
  })
}
