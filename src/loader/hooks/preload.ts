// What the command gives to `node --require` for a file that needs the loader.
import { cacheBytecode } from '../cache.js'
import { isMeasured } from '../disk.js'
import { hasCompiler } from '../esbuild.js'
import { enableTypeScript } from './install.js'

// Cached bytecode has no counters for coverage.
if (hasCompiler() && !isMeasured()) cacheBytecode()
enableTypeScript(true)
