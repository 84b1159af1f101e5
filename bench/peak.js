// Preloaded into a process whose peak memory is wanted.
const { writeSync } = require('node:fs')
const { isMainThread } = require('node:worker_threads')

if (isMainThread) process.on('exit', () => writeSync(2, `peak ${process.resourceUsage().maxRSS} kB\n`))
