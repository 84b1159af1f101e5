// Keeps a page under the command where it is, and fails the test that tries to reach another origin. It is the
// command's proxy that stops each request. What is here only finds out which test and which line made it.
import { failOwner } from './errors.js'
import { isElsewhere, refusal } from './protocol.js'
import { intercept } from './real.js'

/** The part of the Navigation API that is used here. */
type Leaving = Event & { destination: { url: string; sameDocument: boolean }; downloadRequest: string | null }

/** Fails the test that asks for something from another origin. `onRefused` hears the URL. */
export function refuseRequests(onRefused: (url: string) => void): void {
  const check = (kind: string, target: unknown): Error | undefined => {
    const given = target instanceof Request ? target.url : String(target)
    const url = URL.canParse(given, document.baseURI) ? new URL(given, document.baseURI) : undefined
    if (url && kind === 'a WebSocket to') url.protocol = url.protocol.replace('http', 'ws')
    if (!url || !isElsewhere(url)) return undefined
    const error = new TypeError(refusal(`${kind} ${url.href}`))
    onRefused(url.href)
    failOwner(error)
    return error
  }
  const watch = (
    owner: object,
    name: string,
    describe: (args: unknown[]) => [kind: string, url: unknown],
  ): void =>
    intercept(owner, name, (proceed, args) => {
      const error = check(...describe(args))
      // With the same error, a test that does not catch it fails only once.
      return error && name === 'fetch' ? Promise.reject(error) : proceed(...args)
    })
  const methodOf = (...sources: unknown[]): string =>
    String(sources.map((source) => Object(source).method).find(Boolean) ?? 'GET').toUpperCase()

  watch(window, 'fetch', ([input, options]) => [methodOf(options, input), input])
  watch(XMLHttpRequest.prototype, 'open', ([method, url]) => [methodOf({ method }), url])
  watch(Navigator.prototype, 'sendBeacon', ([url]) => ['POST', url])
  watch(window, 'EventSource', ([url]) => ['GET', url])
  watch(window, 'WebSocket', ([url]) => ['a WebSocket to', url])
}

/** Cancels each navigation to another document, which would take the tests away, and fails the test behind it. */
export function refuseToLeave(): void {
  const navigation: EventTarget | undefined = Reflect.get(window, 'navigation')
  if (!navigation) return
  let isRouted = false
  const refuse = (event: Event): void => {
    const { destination, downloadRequest, defaultPrevented } = event as Leaving
    const stays = isRouted || defaultPrevented || destination.sameDocument || downloadRequest !== null
    isRouted = false
    if (stays) return
    event.preventDefault()
    failOwner(
      new Error(`leaving the page for ${destination.url} was refused, because its tests would be lost`),
    )
  }
  // A router of the page's may turn the navigation into one within the document, so its listeners go first.
  intercept(Reflect.get(window, 'NavigateEvent').prototype, 'intercept', (proceed, args) => {
    isRouted = true
    return proceed(...args)
  })
  const listen = navigation.addEventListener.bind(navigation, 'navigate', refuse)
  intercept(navigation, 'addEventListener', (proceed, args) => {
    navigation.removeEventListener('navigate', refuse)
    proceed(...args)
    listen()
  })
  listen()
}
