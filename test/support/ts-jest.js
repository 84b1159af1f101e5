// Compilers that only slow tests need, which are installed into a cache on first use. ts-jest cannot be a development
// dependency, since it needs TypeScript 5, whose `tsc` would take the place of ours.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT } = require('./programs.js')

/** Links packages into a folder that `project` has made, and returns the folder. */
function withPackages(cwd, cacheName, versions) {
  const cache = path.join(ROOT, 'node_modules', '.cache', cacheName)
  if (!fs.existsSync(path.join(cache, 'node_modules', '.package-lock.json'))) {
    fs.mkdirSync(cache, { recursive: true })
    // Jest and Vite are found further up, among the development dependencies.
    const flags = ['--ignore-scripts', '--legacy-peer-deps', '--no-audit', '--prefer-offline']
    const packages = Object.entries(versions).map((entry) => entry.join('@'))
    execFileSync('npm', ['install', '--prefix', cache, ...flags, ...packages], { stdio: 'ignore' })
  }
  for (const name of Object.keys(versions)) {
    const link = path.join(cwd, 'node_modules', name)
    fs.mkdirSync(path.dirname(link), { recursive: true })
    fs.symlinkSync(path.join(cache, 'node_modules', name), link, 'junction')
  }
  return cwd
}

const withTsJest = (cwd) => withPackages(cwd, 'ts-jest', { 'ts-jest': 29, typescript: 5 })
const withVue = (cwd) => withPackages(cwd, 'vue', { vue: 3, '@vitejs/plugin-vue': 6, '@vue/test-utils': 2 })

module.exports = { withTsJest, withVue }
