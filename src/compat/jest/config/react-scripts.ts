// Create React App has no config file for Jest: its `react-scripts test` makes the config.
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { manifestIn } from '../../../loader/disk.js'
import { envFilesIn, refuseGarbledVariables } from './env-files.js'
import { filesNamed } from './files.js'
import { findModule } from './load.js'
import type { Findings, RawConfig } from './suite.js'

/** The config that `react-scripts test` gives to Jest, if that is how the package in this folder is tested. */
export function reactScriptsConfig(folder: string, findings: Findings): RawConfig | undefined {
  const { scripts, dependencies, devDependencies } = manifestIn(folder)?.fields ?? {}
  const commands = Object.values<string>(Object(scripts)).join('\n')
  const wrapper = /\b(craco|react-app-rewired|rescripts) test\b/.exec(commands)?.[1]
  const declared = { ...Object(dependencies), ...Object(devDependencies) }
  // The script may have become `tapwright --jest` by now.
  const hasOwnJest =
    /(?:^|[\s/])jest(?:\s|$)/.test(commands) || filesNamed(folder, 'jest.config', ['json']).length > 0
  const isUsed =
    wrapper || /\breact-scripts test\b/.test(commands) || ('react-scripts' in declared && !hasOwnJest)
  if (!isUsed) return undefined
  const manifest = findModule('react-scripts/package.json', folder)
  if (!manifest) {
    findings.lacks('Create React App without react-scripts', 'Run: npm install')
    return undefined
  }
  if (wrapper) findings.lacks(wrapper, 'The tests run with the config of react-scripts')
  const load = createRequire(manifest)
  Object.assign(process.env, { BABEL_ENV: 'test', NODE_ENV: 'test', PUBLIC_URL: '' })
  // It takes the working directory for the application, in the test processes too.
  if (process.cwd() !== folder) throw new Error(`react-scripts must be run in ${folder}`)
  // This loads the .env files.
  load('./config/env')
  refuseGarbledVariables(process.env, envFilesIn(folder, 'test'))
  findings.files.add(join(folder, 'package.json'))
  const inPackage = (path: string): string => join(dirname(manifest), path)
  return load('./scripts/utils/createJestConfig')(inPackage, folder, false)
}
