import { accessSync, constants } from 'node:fs'
import { join, resolve } from 'node:path'
import { SUITE_VARIABLE, type SuiteOrder } from '../../host/settings.js'
import { isData, kindOf } from '../kinds.js'
import { specifierOf } from '../load.js'
import type { Suite } from '../suite.js'
import { canStrip, tsxLoader } from '../typescript.js'

/** How to start the process of one file. */
export interface Launch {
  command: string[]
  env: NodeJS.ProcessEnv
  /** Whether it relies on Node's own type stripping, which may turn out not to be enough. */
  strips: boolean
}

/** From this version on, node:test no longer prints TAP into a pipe unless it is asked to. */
const SPEC_BY_DEFAULT = 23

/** The way to run `file`. It throws if that takes tsx, and tsx is missing. */
export function launchOf(file: string, { configs, cwd, order }: Suite, forceTsx: boolean): Launch {
  const argument = file.startsWith('-') ? `./${file}` : file
  // Node makes its program's path absolute, and leaves the arguments after it as they are.
  const suiteOrder: SuiteOrder = { ...order, title: file, file: isData(file) ? argument : resolve(cwd, file) }
  // Under `node --test`, that variable would have a node:test file report in a format of its own.
  const { NODE_TEST_CONTEXT: _, ...inherited } = process.env
  const env = { ...inherited, [SUITE_VARIABLE]: JSON.stringify(suiteOrder) }
  if (kindOf(file) === 'other' && isExecutable(resolve(cwd, file)))
    return { command: [resolve(cwd, file)], env, strips: false }

  const typed = [file, ...configs.import].filter((module) => kindOf(module) === 'typescript')
  const needsTsx = typed.find((module) => forceTsx || !canStrip(module))
  const imports = configs.import.map((module) => specifierOf(module, cwd))
  if (needsTsx) imports.unshift(tsxLoader(needsTsx))
  const command = [
    process.execPath,
    ...(Number.parseInt(process.versions.node, 10) >= SPEC_BY_DEFAULT ? ['--test-reporter=tap'] : []),
    ...(configs.forceExit ? ['--test-force-exit'] : []),
    ...imports.flatMap((module) => ['--import', module]),
    ...(isData(file) ? [join(__dirname, 'data-main.js')] : []),
    argument,
  ]
  return { command, env, strips: typed.length > 0 && !needsTsx }
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}
