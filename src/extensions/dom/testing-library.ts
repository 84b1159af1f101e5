// Unmounts what React Testing Library's own `render` has mounted. It would do so itself only in a global
// `afterEach`, so without this a test would find what earlier ones rendered.
import Module from 'node:module'
import { shared } from '../../core/host.js'
import { cleaningUp } from './cleaning-up.js'

/** The main entry. Whoever imports `@testing-library/react/pure` has asked for no clean-up. */
const ENTRY = /[\\/]@testing-library[\\/]react[\\/]dist[\\/]index\.js$/

const state = shared('testing library', () => ({ watching: false }))

function adopt(module: NodeJS.Module): void {
  if (!ENTRY.test(module.filename) || process.env.RTL_SKIP_AUTO_CLEANUP) return
  const { render, renderHook } = module.exports
  // A new object, because the exports are getters that cannot be replaced.
  module.exports = {
    __esModule: true,
    ...module.exports,
    render: cleaningUp(render, render),
    renderHook: cleaningUp(renderHook, render),
  }
}

/** Has the library's renders cleaned up, whenever it is loaded. Loading it here would slow all other tests. */
export function watchTestingLibrary(): void {
  if (state.watching) return
  state.watching = true
  for (const module of Object.values(require.cache)) if (module?.loaded) adopt(module)
  // Node runs each CommonJS file through this, and only then reads its exports for an `import`.
  const prototype = Module.prototype as NodeJS.Module & { _compile(...args: unknown[]): unknown }
  const { _compile: compile } = prototype
  prototype._compile = function (...args): unknown {
    const result = compile.apply(this, args)
    adopt(this)
    return result
  }
}
