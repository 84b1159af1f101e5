// What `npm install tapwright` puts on the disk, without the optional peers.
const fs = require('node:fs')
const path = require('node:path')
const { install, packCopy } = require('../../test/support/packing.js')

module.exports = async function* installed() {
  const cwd = await install(await packCopy())
  const folder = path.join(cwd, 'node_modules')
  const files = fs
    .readdirSync(folder, { recursive: true })
    .map((file) => fs.lstatSync(path.join(folder, file)))
  const total = (size) => files.reduce((sum, file) => sum + size(file), 0) / 1e6
  const detail = `${total((file) => file.blocks * 512).toFixed(1)} MB in disk blocks`
  yield {
    measure: 'Core install, size of its files',
    value: total((file) => (file.isFile() ? file.size : 0)),
    unit: 'MB',
    limit: 6,
    detail,
  }
  const { packages } = JSON.parse(fs.readFileSync(path.join(cwd, 'package-lock.json'), 'utf8'))
  yield {
    measure: 'Core install, itself included',
    value: Object.keys(packages).length - 1,
    unit: 'packages',
    limit: 14,
  }
}
