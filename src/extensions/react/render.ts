/// <reference lib="dom" preserve="true" />

import type { BoundFunctions, queries } from '@testing-library/react'
import type { JSXElementConstructor, ReactNode } from 'react'
import type { Root } from 'react-dom/client'
import { checkOptionNames, need } from '../../core/matchers.js'
import { currentRun, DEFAULT_LIMIT, nextTurn } from '../../core/run.js'
import { isObject } from '../../core/values.js'
import { isNode } from '../dom/helpers/markup.js'
import { extendBody } from '../dom/helpers/wait.js'
import { act } from './act.js'
import { client, library, React } from './environment.js'
import { measured, nameOf } from './metrics.js'

/** Where and how to render. */
export interface RenderOptions {
  /** The element to render into. The default is a new `<div>` in `baseElement`. */
  container?: HTMLElement | undefined
  /** What the queries search. The default is `container` if that is given, and else the body. */
  baseElement?: HTMLElement | undefined
  /** A component to put around the UI, such as a provider. */
  wrapper?: JSXElementConstructor<{ children: ReactNode }> | undefined
  /** Whether to leave the render to React's scheduler, so that it is not over on return. */
  disableAct?: boolean | undefined
}

/** What `render` returns, with Testing Library's queries. */
export type Rendered = BoundFunctions<typeof queries> & {
  container: HTMLElement
  baseElement: HTMLElement
  root: Root
  /** Renders new UI in the same place, where components keep their state. */
  rerender(ui: ReactNode): void
  unmount(): void
}

/** What `renderHook` returns. */
export interface RenderedHook<Result, Props> {
  /** What the hook returned last. */
  result: { current: Result }
  /** Calls the hook again, with these props or else the last ones. */
  rerender(props?: Props): void
  unmount(): void
}

interface Mount {
  root: Root
  container: HTMLElement
  /** Whether we made the container, and so must remove it. */
  owned: boolean
  unmounted?: boolean
}

const OPTIONS = ['container', 'baseElement', 'wrapper', 'disableAct']
/** React's scheduler takes a turn of the event loop for a render, and another for its effects. */
const TURNS = 10
/** What `cleanup` has still to remove. */
const mounts = new Set<Mount>()

function readOptions(given: unknown, caller: string, known = OPTIONS): RenderOptions {
  if (isNode(given)) return { container: given as HTMLElement }
  need(isObject(given), caller, 'options or an element as its second argument', given)
  checkOptionNames(given, known, caller)
  for (const name of ['container', 'baseElement'])
    need(given[name] === undefined || isNode(given[name]), `the ${name} option`, 'an element', given[name])
  return given
}

/** Lets React do the work that was started outside `act`, which an unmount would drop with its errors. */
async function finishWork(): Promise<void> {
  for (let turn = 0; turn < TURNS; turn++) await nextTurn()
}

function mount(container: HTMLElement, owned: boolean): Mount {
  const mounted = { root: client.createRoot(container), container, owned }
  mounts.add(mounted)
  const run = currentRun()
  const step = { body: () => remove(mounted), site: undefined, limit: DEFAULT_LIMIT }
  // What a test renders goes with the test, and what `beforeAll` renders goes with its group.
  if (run?.origin?.isTest && !run.origin.ended) {
    run.origin.teardown(step)
    extendBody(run.origin, finishWork)
  } else if (run?.group.parent) {
    run.declareHook('afterAll', { ...step, body: () => finishWork().then(step.body) })
  }
  return mounted
}

function remove(mounted: Mount): void {
  if (!mounts.delete(mounted)) return
  try {
    if (!mounted.unmounted) unrender(mounted.root)
  } finally {
    if (mounted.owned) mounted.container.remove()
  }
}

function renderAs(name: (ui: ReactNode) => string, ui: ReactNode, options: RenderOptions): Rendered {
  const { wrapper, disableAct, baseElement = options.container ?? document.body } = options
  const container = options.container ?? baseElement.appendChild(document.createElement('div'))
  const earlier = [...mounts].find((mounted) => mounted.container === container && !mounted.unmounted)
  const { root } = earlier ?? mount(container, options.container === undefined)
  const rerender = (next: ReactNode): void => {
    const draw = (): void => root.render(wrapper ? React.createElement(wrapper, null, next) : next)
    measured(name(next), disableAct ? draw : () => act(draw))
  }
  rerender(ui)
  return {
    ...library.within(baseElement),
    container,
    baseElement,
    root,
    rerender,
    unmount: () => unrender(root),
  }
}

/**
 * Renders `ui` into the document, with its effects run. It is unmounted when the test ends.
 * @example const { container } = render(<Greeter name="Ada" />)
 */
export function render(ui: ReactNode, options: RenderOptions | Element = {}): Rendered {
  return renderAs(nameOf, ui, readOptions(options, 'render'))
}

function Hook({ call, result }: { call: () => unknown; result: { current: unknown } }): null {
  const value = call()
  // In an effect, so that a render which React throws away leaves no result.
  React.useEffect(() => {
    result.current = value
  })
  return null
}

/**
 * Calls a hook inside a component of its own.
 * @example const { result } = renderHook(() => useCounter(5))
 */
export function renderHook<Result, Props = undefined>(
  hook: (props: Props) => Result,
  options: RenderOptions & { initialProps?: Props } = {},
): RenderedHook<Result, Props> {
  need(typeof hook === 'function', 'renderHook', 'a function', hook)
  const result = { current: undefined as Result }
  const known = readOptions(options, 'renderHook', [...OPTIONS, 'initialProps'])
  let props = options.initialProps as Props
  const ui = (given: Props): ReactNode => React.createElement(Hook, { call: () => hook(given), result })
  const { rerender, unmount } = renderAs(() => hook.name || 'Hook', ui(props), known)
  return {
    result,
    rerender(next = props) {
      props = next
      rerender(ui(props))
    },
    unmount,
  }
}

/**
 * Unmounts a root that `render` returned, and runs the clean-up of its effects.
 * @example unrender(render(<Clock />).root)
 */
export function unrender(root: Root): void {
  need(typeof root?.unmount === 'function', 'unrender', 'the root that render returned', root)
  for (const mounted of mounts) if (mounted.root === root) mounted.unmounted = true
  act(() => root.unmount())
}

/**
 * Unmounts all that is rendered, and removes the containers that `render` made.
 * @example afterEach(cleanup)
 */
export function cleanup(): void {
  for (const mounted of mounts) remove(mounted)
}
