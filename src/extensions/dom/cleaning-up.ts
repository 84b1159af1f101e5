// React Testing Library's `render`, with a clean-up. It serves on Node and in a browser.
import { cleanUp } from '../../core/run.js'

type Render = (
  first: unknown,
  options?: { container?: Element; baseElement?: Element },
) => { unmount(): void }

/** The containers of the user's own that have a clean-up waiting. */
const inUse = new WeakSet<Element>()

/** `render` or `renderHook`, with each mount removed when the test or the group that made it ends. */
export function cleaningUp(mount: Render, render: Render): Render {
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
