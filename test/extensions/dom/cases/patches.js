// Shows that each patch of happy-dom is still needed. When a case here fails after an update of happy-dom, delete its
// patch, unless the lowest version that we accept still needs it.
const fs = require('node:fs')
const path = require('node:path')
const { isDeepStrictEqual } = require('node:util')
const test = require('tape')
const { Window } = require('happy-dom')
const CASES = require('./both/patch-cases.js')

/** The members that are replaced for the library's own ends, and not for a fault of happy-dom. */
const OWN_ENDS = [
  // A note follows a failure that may need a browser.
  /^HTMLElement\.(?:offset|client)|\.getBoundingClientRect$/,
  /^BrowserWindow\.getComputedStyle$|^CSSStyleDeclaration\.getPropertyValue$/,
  // A page leaves only through the fetch option.
  /^BrowserFrameNavigator\.navigate$/,
  // Nodes print as markup.
  /inspect\.custom$/,
  // A resize needs happy-dom's own API, so its case is in settings.js.
  /^CSSComputedStyle\.getComputedStyle$/,
]

/** All classes of happy-dom and their prototypes, with their members as they are now. */
function listMembers() {
  const folder = path.dirname(require.resolve('happy-dom'))
  const loaded = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => /(?:^|[\\/])[A-Z][a-zA-Z]*\.js$/.test(file))
  const classes = loaded
    .map((file) => require(path.join(folder, file)).default)
    .filter((one) => one?.prototype)
  const entries = classes.flatMap((one) => [one, one.prototype].map((holder) => [holder, one.name]))
  return entries.map(([holder, name]) => ({
    holder,
    name,
    members: Object.getOwnPropertyDescriptors(holder),
  }))
}

/** What has changed since `listMembers`, by names such as `Element.matches`. */
function patchesSince(before) {
  const patches = new Map()
  for (const { holder, name, members } of before) {
    for (const key of Reflect.ownKeys(holder)) {
      const [original, ours] = [members[key], Object.getOwnPropertyDescriptor(holder, key)]
      const isSame = ['value', 'get', 'set'].every((part) => original && original[part] === ours[part])
      // happy-dom keeps some counters on its classes.
      if (isSame || (original && typeof original.value === 'number')) continue
      patches.set(`${name}.${key.description ?? key}`, { holder, key, original, ours })
    }
  }
  return patches
}

/** Gives what `work` gives while these patches are taken out. */
async function without(patches, work) {
  for (const { holder, key, original } of patches) {
    if (original) Object.defineProperty(holder, key, original)
    else delete holder[key]
  }
  try {
    return await work()
  } finally {
    for (const { holder, key, ours } of patches) Object.defineProperty(holder, key, ours)
  }
}

async function passesIn(window, { code, is }) {
  try {
    return isDeepStrictEqual(JSON.parse(await window.eval(code)), is)
  } catch {
    return false
  }
}

async function passesOnBare(each) {
  const settings = {
    enableJavaScriptEvaluation: true,
    enableCSSFileLoading: true,
    suppressInsecureJavaScriptEnvironmentWarning: true,
  }
  const window = new Window({ url: 'http://localhost/', settings })
  window.document.write(each.html)
  const passes = await passesIn(window, each)
  await window.happyDOM.close()
  return passes
}

test('each patch of happy-dom is needed', async (t) => {
  // A page's timers hold the process only for Tapwright's own tests.
  const keepAlive = setInterval(() => {}, 1000)
  t.teardown(() => clearInterval(keepAlive))
  const before = listMembers()
  const { openPage } = require('tapwright/dom')
  await openPage('')
  const patches = patchesSince(before)
  // Outside Tapwright's own tests, an error in a page is an uncaught exception.
  let errors = 0
  process.on('uncaughtException', () => errors++)
  const passesOnPage = async (each) => {
    const errorsBefore = errors
    // Without some patches, no page opens.
    const page = await openPage(each.html).catch(() => undefined)
    if (!page) return false
    const passes = await passesIn(page.window, each)
    await page.close()
    return passes && errors === errorsBefore
  }

  const shown = new Set(CASES.flatMap(({ mends }) => mends))
  const needed = [...patches.keys()].filter((name) => !OWN_ENDS.some((pattern) => pattern.test(name)))
  t.deepEqual(
    needed.filter((name) => !shown.has(name)),
    [],
    'each patch has a case',
  )
  t.deepEqual(
    [...shown].filter((name) => !patches.has(name)),
    [],
    'each case names patches that are there',
  )

  for (const each of CASES) {
    t.ok(await passesOnPage(each), `a page passes: ${each.name}`)
    t.notOk(
      await without([...patches.values()], () => passesOnBare(each)),
      `bare happy-dom fails: ${each.name}`,
    )
    for (const name of each.mends.filter((name) => patches.has(name)))
      t.notOk(
        await without([patches.get(name)], () => passesOnPage(each)),
        `without ${name}, a page fails: ${each.name}`,
      )
  }
})
