// Unmounts what React Testing Library's own `render` has mounted. It would do so itself only in a global
// `afterEach`, so without this a test would find what earlier ones rendered.
import Module from 'node:module'
import { cleanUp } from '../../core/extension.js'
import { shared } from '../../core/shared.js'

type Render = (
  first: unknown,
  options?: { container?: Element; baseElement?: Element },
) => { unmount(): void }

/** The main entry. Whoever imports `@testing-library/react/pure` has asked for no clean-up. */
const ENTRY = /[\\/]@testing-library[\\/]react[\\/]dist[\\/]index\.js$/

const state = shared('testing library', () => ({ watching: false }))
/** The containers of the user's own that have a clean-up waiting. */
const inUse = new WeakSet<Element>()

/** `render` or `renderHook`, with each mount removed when the test or the group that made it ends. */
function cleaningUp(mount: Render, render: Render): Render {
  return (first, options) => {
    const { container, baseElement = document.body } = options ?? {}
    if (container && !inUse.has(container)) {
      inUse.add(container)
      // Only emptied, because Testing Library will use the same root for the next render into it.
      cleanUp(() => inUse.delete(container) && container.hasChildNodes() && render(null, { container }))
    }
    if (container) return mount(first, options)
    // `renderHook` does not return its container, which is the first thing to be added.
    const place = baseElement.childNodes.length
    const rendered = mount(first, options)
    const made = (rendered as { container?: Element }).container ?? baseElement.childNodes[place]
    cleanUp(() => {
      try {
        rendered.unmount()
      } finally {
        made?.remove()
      }
    })
    return rendered
  }
}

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
