// Becomes dist/core.js, which every entry point loads. Parsing the core takes longer than running a small test
// file, so this compiles it with V8's code cache, which the first run saves. The cache is only ever a shortcut:
// if it is missing, stale, damaged or cannot be written, the source is compiled as usual.
const fs: typeof import('node:fs') = require('node:fs')
const path: typeof import('node:path') = require('node:path')

// Taken now, because the cache is saved after tests that may have mocked them.
const { mkdirSync, renameSync, rmSync, writeFileSync } = fs
const { Buffer, process } = globalThis

const SOURCE = path.join(__dirname, 'core-source.js')

/** Bundlers, Jest, Bun and Deno load modules in their own ways, which must not be bypassed. */
function canUseCache(): boolean {
  const { env, versions } = process
  const isNode =
    !('bun' in versions) && !('deno' in versions) && module.constructor === require('node:module')
  return (
    isNode &&
    Object.getPrototypeOf(fs) === Object.prototype &&
    !env.NODE_DISABLE_COMPILE_CACHE &&
    !env.NODE_V8_COVERAGE
  )
}

function cacheFile(): string {
  const outside = path.join(__dirname, '..', '..')
  const modules =
    path.basename(outside) === 'node_modules' ? outside : path.join(__dirname, '..', 'node_modules')
  return path.join(modules, '.cache', 'tapwright', `core-${process.versions.v8}-${process.arch}.bin`)
}

/**
 * V8 checks neither that a cache is of this source nor that it is whole, and may crash on one that is not. So the
 * file has the source's stamp and then the data, all of it twice. Comparing the halves is quicker than a checksum.
 */
function readCache(file: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(file)
    const half = bytes.subarray(0, bytes.length / 2)
    const isSound = half.equals(bytes.subarray(half.length)) && half.subarray(0, stamp.length).equals(stamp)
    return isSound ? half.subarray(stamp.length) : undefined
  } catch {
    return undefined
  }
}

function writeCache(file: string, stamp: Buffer, script: import('node:vm').Script): void {
  const draft = `${file}.${Math.random().toString(36).slice(2)}`
  try {
    mkdirSync(path.dirname(file), { recursive: true })
    // Where nothing can be written, this fails before the data is made.
    writeFileSync(draft, '', { flag: 'wx' })
    try {
      const data = script.createCachedData()
      writeFileSync(draft, Buffer.concat([stamp, data, stamp, data]))
      renameSync(draft, file)
    } finally {
      rmSync(draft, { force: true })
    }
  } catch {
    // The next run compiles the source again.
  }
}

function loadWithCache(): void {
  const { Script }: typeof import('node:vm') = require('node:vm')
  const file = cacheFile()
  const { size, mtimeMs, ctimeMs } = fs.statSync(SOURCE)
  const stamp = Buffer.from(`${size} ${mtimeMs} ${ctimeMs}`.padEnd(64))
  const cachedData = readCache(file, stamp)
  const code = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(SOURCE, 'utf8')}\n})`
  const script = new Script(code, { filename: SOURCE, cachedData })
  // By the end of a run V8 has compiled the functions that tests use, so the session calls this then.
  if (!cachedData || script.cachedDataRejected)
    Reflect.set(module, 'saveCodeCache', () => writeCache(file, stamp, script))
  script.runInThisContext()(exports, require, module, SOURCE, __dirname)
}

if (canUseCache()) loadWithCache()
else module.exports = require('./core-source.js')
