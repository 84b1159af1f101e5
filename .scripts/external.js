// Which imports stay imports in the build. A package that is only a development dependency is built in, which spares
// users megabytes of source maps and of parts that are never called.
const { isBuiltin } = require('node:module')
const { dependencies, peerDependencies } = require('../package.json')

const INSTALLED = Object.keys({ ...dependencies, ...peerDependencies })

/** Whether a specifier is that of one of Node's modules, a dependency or a peer. */
module.exports = (id) => isBuiltin(id) || INSTALLED.some((name) => id === name || id.startsWith(`${name}/`))
