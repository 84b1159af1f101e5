const fs = require('node:fs')
const path = require('node:path')

/** What is installed in a project: the size of its files, and the number of packages. */
function sizeOf(cwd) {
  const folder = path.join(cwd, 'node_modules')
  const stats = fs
    .readdirSync(folder, { recursive: true })
    .map((file) => fs.lstatSync(path.join(folder, file)))
  const { packages } = JSON.parse(fs.readFileSync(path.join(folder, '.package-lock.json'), 'utf8'))
  return {
    megabytes: stats.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0) / 1e6,
    packages: Object.keys(packages).length,
  }
}

module.exports = { sizeOf }
