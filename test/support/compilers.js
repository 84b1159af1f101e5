// The two compilers that the published types are held to: the newest, and TypeScript 5.
const path = require('node:path')
const { bin, node, project } = require('./programs.js')
const { withTsJest } = require('./ts-jest.js')

/** The folder of TypeScript 5, which is installed on first use. */
const typescript5 = () => path.join(withTsJest(project()), 'node_modules', 'typescript')

/** For each compiler, a function that gives the path of its `tsc`. */
const COMPILERS = {
  'the newest TypeScript': () => bin('typescript'),
  'TypeScript 5': () => path.join(typescript5(), 'bin', 'tsc'),
}

/** Options for a user's project. Our own declarations are checked, and need no `@types/node`. */
const OPTIONS = {
  strict: true,
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2022'],
  types: [],
  skipDefaultLibCheck: true,
}

/** The text of a tsconfig.json for these files. It emits nothing unless `options` say so. */
const tsconfig = (files, options) =>
  JSON.stringify({ files, compilerOptions: { ...OPTIONS, noEmit: true, ...options } })

/** Runs a `tsc` on each config, all in one process, and gives its errors, each with the lines that explain it. */
async function compile(tsc, cwd, ...configs) {
  const { stdout, stderr, code } = await node([tsc, '--build', '--force', ...configs], {
    cwd,
    timeout: 300_000,
  })
  if (code !== 0 && stdout === '') throw new Error(`tsc exited with ${code}: ${stderr}`)
  return stdout.split(/^(?=\S)/m).filter(Boolean)
}

module.exports = { COMPILERS, OPTIONS, compile, tsconfig, typescript5 }
