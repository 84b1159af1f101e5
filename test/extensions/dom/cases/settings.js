// `window.happyDOM` of a page: its settings, the size of the window, and `abort`.
const { setTimeout: sleep } = require('node:timers/promises')
const test = require('tape')
const { Window } = require('happy-dom')
const { expect } = require('tapwright')
const { openPage } = require('tapwright/dom')

const CHANGES = 'window.ran = true'

/** Opens a page with these settings. `asked` has the paths of its requests. */
async function pageWith(settings, html = '') {
  const asked = []
  const fetch = ({ url, headers }) => {
    asked.push(new URL(url).pathname + (headers.get('x-test') ?? ''))
    return new Response(url.endsWith('.js') ? CHANGES : '')
  }
  const page = await openPage(html, { fetch })
  const { window, document } = page
  Object.assign(window.happyDOM.settings, settings)
  /** Adds an element, and gives the event with which its loading ends. */
  const add = async (name, properties) => {
    let ended
    const element = Object.assign(document.createElement(name), properties)
    for (const type of ['load', 'error']) element.addEventListener(type, () => (ended = type))
    document.body.append(element)
    await window.happyDOM.waitUntilComplete()
    return ended
  }
  return { page, window, document, asked, add }
}

const SCRIPT = ['script', { src: '/a.js' }]
const MODULE = ['script', { type: 'module', src: '/a.js' }]
const LINK = ['link', { rel: 'stylesheet', href: '/a.css' }]
const FRAME = ['iframe', { src: '/frame' }]

test('the settings that turn loading off', async (t) => {
  // happy-dom logs each frame that it leaves out.
  t.capture(console, 'error')
  const table = [
    [{ disableJavaScriptFileLoading: true }, SCRIPT, 'error'],
    [{ disableJavaScriptFileLoading: true }, MODULE, 'error'],
    [{ disableJavaScriptFileLoading: true, handleDisabledFileLoadingAsSuccess: true }, SCRIPT, 'load'],
    [{ disableJavaScriptEvaluation: true }, SCRIPT],
    [{ enableJavaScriptEvaluation: false }, SCRIPT],
    [{ disableCSSFileLoading: true }, LINK, 'error'],
    [{ enableCSSFileLoading: false, handleDisabledFileLoadingAsSuccess: true }, LINK, 'load'],
    [{ disableIframePageLoading: true }, FRAME],
    [{ enableIframePageLoading: false }, FRAME],
    [{ navigation: { disableChildFrameNavigation: true } }, FRAME],
  ]
  for (const [settings, element, event] of table) {
    const name = `${JSON.stringify(settings)}, for ${JSON.stringify(element)}`
    const [usual, changed] = [await pageWith({}), await pageWith(settings)]
    await usual.add(...element)
    const ended = await changed.add(...element)
    t.deepEqual([usual.asked.length, changed.asked], [1, []], `${name}: nothing is asked for`)
    if (event) t.equal(ended, event, `${name}: the element gets "${event}"`)
  }
})

test('the other settings that work', async (t) => {
  const noFiles = await pageWith({ disableJavaScriptFileLoading: true, disableCSSFileLoading: true })
  await noFiles.add('script', {
    textContent: `${CHANGES}; import('/a.js').catch(({ message }) => (said = message))`,
  })
  await noFiles.add('style', { textContent: '@import "/a.css";' })
  expect(noFiles.document.body).toBeVisible()
  t.deepEqual([noFiles.window.ran, noFiles.asked], [true, []], 'inline code runs, and imports nothing')
  t.match(noFiles.window.said, /disableJavaScriptFileLoading/, 'import() says why')

  const quiet = await pageWith({ disableJavaScriptEvaluation: true }, `<p onclick="${CHANGES}">`)
  quiet.document.querySelector('p').click()
  t.equal(quiet.window.ran, undefined, 'disableJavaScriptEvaluation stops an attribute')

  const pictures = await pageWith({ enableImageFileLoading: true })
  await pictures.add('img', { src: '/a.png' })
  t.deepEqual(pictures.asked, ['/a.png'], 'enableImageFileLoading')

  const signed = await pageWith({ fetch: { requestHeaders: [{ headers: { 'x-test': '+signed' } }] } })
  await signed.window.fetch('/user')
  t.deepEqual(signed.asked, ['/user+signed'], 'fetch.requestHeaders')
  signed.window.happyDOM.settings.fetch.interceptor = {
    beforeAsyncRequest: ({ window }) => new window.Response('intercepted'),
  }
  t.equal(await (await signed.window.fetch('/user')).text(), 'intercepted', 'fetch.interceptor')

  const staying = await pageWith({
    navigation: { disableMainFrameNavigation: true, disableChildPageNavigation: true },
  })
  staying.window.location.href = '/first'
  staying.window.happyDOM.settings.navigation.disableFallbackToSetURL = true
  staying.window.location.href = '/second'
  staying.window.open('/pop-up')
  await staying.window.happyDOM.waitUntilComplete()
  t.deepEqual([staying.window.location.pathname, staying.asked], ['/first', []], 'navigation')

  const painting = await pageWith({ canvasAdapter: { getContext: () => 'a context' } })
  t.equal(painting.document.createElement('canvas').getContext('2d'), 'a context', 'canvasAdapter')

  const { page, window } = await pageWith({ navigator: { userAgent: 'Phone', maxTouchPoints: 5 } })
  window.happyDOM.setViewport({ width: 300 })
  window.location.href = '/next'
  await window.happyDOM.waitUntilComplete()
  const { location, navigator, innerWidth } = page.window
  t.deepEqual(
    [location.pathname, navigator.userAgent, navigator.maxTouchPoints, innerWidth],
    ['/next', 'Phone', 5, 300],
    'the next page keeps the settings and the size',
  )
})

test('all other settings of happy-dom are refused by name', async (t) => {
  const { settings } = (await openPage('')).window.happyDOM
  const names = Object.entries(new Window().happyDOM.settings).flatMap(([key, value]) =>
    value && typeof value === 'object' ? Object.keys(value).map((inner) => `${key}.${inner}`) : key,
  )
  const refused = [...names, 'misspelt', 'device.misspelt'].filter((name) => {
    const [key, inner] = name.split('.')
    try {
      settings[key] = inner ? { [inner]: 'changed' } : 'changed'
      return false
    } catch ({ message }) {
      return message.includes(`setting ${name} does not work`)
    }
  })
  t.deepEqual(refused.sort(), [
    ...['debug.traceWaitUntilComplete', 'device.misspelt', 'disableErrorCapturing'],
    ...['enableFileSystemHttpRequests', 'errorCapture', 'fetch.virtualServers', 'misspelt'],
    ...['module.resolveNodeModules', 'module.urlResolver'],
    ...['navigation.beforeContentCallback', 'navigation.crossOriginPolicy'],
    ...[
      'timer.maxIntervalIterations',
      'timer.maxIntervalTime',
      'timer.maxTimeout',
      'timer.preventTimerLoops',
    ],
    ...['viewport.devicePixelRatio', 'viewport.height', 'viewport.width'],
  ])
  t.doesNotThrow(
    () => Object.assign(settings.timer, { maxTimeout: -1 }),
    'the value that it has is no change',
  )
})

test('styles follow the window and the device', async (t) => {
  const table = {
    setInnerWidth: ['(max-width: 500px)', ({ happyDOM }) => happyDOM.setInnerWidth(400)],
    setViewport: ['(max-height: 500px)', ({ happyDOM }) => happyDOM.setViewport({ height: 400 })],
    innerWidth: ['(orientation: portrait)', (window) => (window.innerWidth = 400)],
    prefersColorScheme: ['(prefers-color-scheme: dark)', (_, device) => (device.prefersColorScheme = 'dark')],
    prefersReducedMotion: [
      '(prefers-reduced-motion)',
      (_, device) => (device.prefersReducedMotion = 'reduce'),
    ],
    forcedColors: ['(forced-colors: active)', (_, device) => (device.forcedColors = 'active')],
    mediaType: ['print', (_, device) => (device.mediaType = 'print')],
  }
  for (const [name, [media, change]] of Object.entries(table)) {
    const { window, document } = await openPage(`<style>@media ${media} { p { display: none } }</style><p>`)
    const paragraph = document.querySelector('p')
    const style = window.getComputedStyle(paragraph)
    expect(paragraph).toBeVisible()
    change(window, window.happyDOM.settings.device)
    t.equal(style.display, 'none', `${name}: a computed style`)
    t.doesNotThrow(() => expect(paragraph).not.toBeVisible(), `${name}: toBeVisible`)
  }
})

for (const method of ['abort', 'cancelAsync']) {
  test(`happyDOM.${method} cancels timers and requests, and the page goes on`, async (t) => {
    const { window, document } = await pageWith({}, '<iframe srcdoc="<p>"></iframe>')
    const seen = []
    for (const start of ['setTimeout', 'setInterval', 'requestAnimationFrame'])
      window[start](() => seen.push(start))
    document.querySelector('iframe').contentWindow.setTimeout(() => seen.push('frame'))
    window.fetch('/slow').then(() => seen.push('reply'))
    await window.happyDOM[method]()
    await sleep(30)
    window.setTimeout(() => seen.push('later'))
    await window.happyDOM.waitUntilComplete()
    t.deepEqual(seen, ['later'])
  })
}
