// The packages that the build puts into dist/. No audit of a user's dependencies sees them, so the package lists them.
const fs = require('node:fs')
const path = require('node:path')

const PACKAGE = /^.*[\\/]node_modules[\\/](?:@[^\\/]+.)?[^\\/]+/

/** The manifest of each, by its folder. */
const bundled = new Map()

function licenceIn(folder) {
  const name = fs.readdirSync(folder).find((one) => /^licen[sc]e/i.test(one))
  return fs.readFileSync(path.join(folder, name), 'utf8')
}

/** The licences of the packages that a file has built in. */
function banner({ moduleIds }) {
  const folders = new Set(moduleIds.flatMap((id) => PACKAGE.exec(id)?.[0] ?? []))
  return Array.from(folders, (folder) => {
    bundled.set(folder, JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')))
    return `/*! Includes part of the package "${bundled.get(folder).name}":\n\n${licenceIn(folder)}*/`
  }).join('\n')
}

/** Writes the name, the version and the licence of every package that `banner` has met. */
function writeList(file) {
  const lines = Array.from(bundled.values(), ({ name, version, license }) =>
    JSON.stringify({ name, version, license }),
  )
  fs.writeFileSync(file, `[\n  ${[...new Set(lines)].sort().join(',\n  ')}\n]\n`)
}

module.exports = { banner, writeList }
