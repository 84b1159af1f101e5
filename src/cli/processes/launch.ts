import { writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import type { ProjectFile } from '../../compat/jest/project.js'
import { IS_NODE } from '../../hosts/node/ending/intercept.js'
import { builtFile } from '../../hosts/node/paths.js'
import type { FileSettings } from '../../hosts/node/settings.js'
import { isExecutable } from '../../support/files.js'
import { isData, kindOf } from '../files/kinds.js'
import { specifierOf } from '../files/load.js'
import { bringsTsx, loaderFlags, needsLoader } from '../files/typescript.js'
import type { Suite } from '../suite/suite.js'

/** How to start the process of one file. */
export interface Launch {
  command: string[]
  env: NodeJS.ProcessEnv
  settings: FileSettings
}

/** From this version on, node:test no longer prints TAP into a pipe unless it is asked to. */
const SPEC_BY_DEFAULT = 23

/** A flag that V8 no longer has would stop the process, so one is given only to the versions of Node that were tried. */
const KNOWS_FLAG = IS_NODE && Number.parseInt(process.versions.node, 10) <= 26
/** Nearly all that loading makes stays alive, so V8's early collections are wasted. This spares a tenth of the time. */
const YOUNG_GENERATION = '--min-semi-space-size=16'

/** The way to run a file of a Jest or Vitest suite. Its settings may be too long for a variable, so they go into `scratch`. */
export function launchInProject(
  file: ProjectFile,
  { configs, cwd, testSettings }: Suite,
  scratch: string,
): Launch {
  writeFileSync(scratch, JSON.stringify(file))
  const { loading, resolve: rules } = file.project
  const command = [
    process.execPath,
    ...(KNOWS_FLAG ? [YOUNG_GENERATION] : []),
    // The packages that Node loads must get the same files as the project's own code.
    ...(loading.flavour === 'vitest' ? (rules.conditions ?? []) : []).map((name) => `--conditions=${name}`),
    ...configs.nodeArgs,
    ...configs.import.flatMap((module) => ['--import', specifierOf(module, cwd)]),
    builtFile('cli/processes/project-main.js'),
    scratch,
    file.path,
  ]
  return { command, env: process.env, settings: { ...testSettings, title: file.title, file: file.path } }
}

/** The way to run `file`. It throws if that takes esbuild, and esbuild is missing. */
export function launchOf(file: string, { configs, cwd, testSettings }: Suite): Launch {
  const argument = file.startsWith('-') ? `./${file}` : file
  // Node makes its program's path absolute, and leaves the arguments after it as they are.
  const settings: FileSettings = {
    ...testSettings,
    title: file,
    file: isData(file) ? argument : resolve(cwd, file),
  }
  // Under `node --test`, that variable would have a node:test file report in a format of its own.
  const { NODE_TEST_CONTEXT: _, ...env } = process.env
  if (kindOf(file) === 'other' && isExecutable(resolve(cwd, file)))
    return { command: [resolve(cwd, file)], env, settings }

  const imports = configs.import.map((module) => specifierOf(module, cwd))
  const isTyped = !bringsTsx(configs) && needsLoader([file, ...configs.import], cwd)
  const command = [
    process.execPath,
    ...(Number.parseInt(process.versions.node, 10) >= SPEC_BY_DEFAULT ? ['--test-reporter=tap'] : []),
    ...(configs.forceExit ? ['--test-force-exit'] : []),
    ...(isTyped ? loaderFlags(file) : []),
    ...configs.nodeArgs,
    ...imports.flatMap((module) => ['--import', module]),
    ...(isData(file) ? [builtFile('cli/processes/data-main.js')] : []),
    argument,
  ]
  return { command, env, settings }
}

/** The place in a worker's `stdio` of the pipe on which it gets its jobs, and says how they ended. */
export const JOBS_DESCRIPTOR = 5

/** A file for a worker: the arguments and the further variables that its own process would have had. */
export interface WorkerJob {
  args: string[]
  variables: Record<string, string>
}
