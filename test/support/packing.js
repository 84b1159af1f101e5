// Packs and installs the package. It works on a copy, because packing rebuilds dist/.
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, exec, project } = require('./programs.js')

const PARTS = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  '.gitignore',
  '.scripts',
  'src',
  'docs',
  'README.md',
  'CHANGELOG.md',
  'LICENSE',
]

async function npm(args, cwd) {
  const run = await exec('npm', args, {
    cwd,
    timeout: 600_000,
    env: { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS },
  })
  if (run.code !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${run.stdout}${run.stderr}`)
  return run
}

/** A folder with what it takes to build the package, and nothing built or installed. */
function sourceCopy() {
  const folder = path.join(project({}, { bare: true }), 'source')
  for (const part of PARTS) fs.cpSync(path.join(ROOT, part), path.join(folder, part), { recursive: true })
  return folder
}

/** The path of a freshly built tarball. */
async function packCopy() {
  const folder = sourceCopy()
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'), 'junction')
  return path.join(folder, (await npm(['pack', '--silent'], folder)).stdout.trim().split('\n').at(-1))
}

/** A new project with these files, in which `spec`, one package or a list, is installed. */
async function install(spec, files) {
  const cwd = project({ 'package.json': '{}', ...files }, { bare: true })
  await npm(['install', '--prefer-offline', '--no-audit', '--no-fund', ...[spec].flat()], cwd)
  return cwd
}

module.exports = { install, npm, packCopy, sourceCopy }
