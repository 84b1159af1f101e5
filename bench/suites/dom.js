// Whole runs that open a small page, click its button, check the result and close it, many times over.
const { project } = require('../../test/support/programs.js')
const { race, ratio, runOnce } = require('../race.js')

const PAGE = `const count = Number(process.env.COUNT)
const html = \`<!DOCTYPE html><html><head><title>Counter</title></head><body>
<button>Add</button><output>0</output>
<script>
let clicks = 0
document.querySelector('button').addEventListener('click', () => {
  document.querySelector('output').textContent = ++clicks
})
</script></body></html>\`
function use(document) {
  document.querySelector('button').click()
  if (document.querySelector('output').textContent !== '1') throw new Error('the script did not run')
}
`

const PROGRAMS = {
  'bare.mjs': `import { Window } from 'happy-dom'\n${PAGE}
const settings = { enableJavaScriptEvaluation: true, suppressInsecureJavaScriptEnvironmentWarning: true }
for (let id = 1; id <= count; id++) {
  const window = new Window({ url: 'http://localhost/', settings })
  window.document.write(html)
  use(window.document)
  await window.happyDOM.close()
  console.log('ok ' + id)
}`,
  'ours.mjs': `import { afterAll, test } from 'tapwright'\nimport { openPage } from 'tapwright/dom'\n${PAGE}
for (let id = 1; id <= count; id++) test('page ' + id, async () => {
  const page = await openPage(html)
  use(page.document)
  await page.close()
})
if (globalThis.gc) afterAll(() => {
  // V8 lets go of a context only some collections after its last use.
  for (let round = 0; round < 10; round++) gc()
  console.error(process.memoryUsage().heapUsed)
})`,
}

/** An entrant whose output must end on a mention of `count`, as proof that all its pages were used. */
function entrant(args, count) {
  return { args, env: { COUNT: `${count}` }, ends: new RegExp(`(?:ok|pass) +${count}\\b`) }
}

module.exports = async function* dom() {
  const cwd = project(PROGRAMS)
  const run = (count, rounds) =>
    race({ ours: entrant(['ours.mjs'], count), bare: entrant(['bare.mjs'], count) }, { cwd, rounds })
  yield ratio('One page, against bare happy-dom', await run(1, 9), 'ours', 'bare')
  yield ratio('500 pages, against bare happy-dom', await run(500, 5), 'ours', 'bare', 1.5)

  const heapAfter = async (count) =>
    Number((await runOnce(entrant(['--expose-gc', 'ours.mjs'], count), cwd)).stderr) / 2 ** 20
  const [few, many] = [await heapAfter(50), await heapAfter(500)]
  const detail = `${many.toFixed(0)} MB against ${few.toFixed(0)} MB`
  yield { measure: 'Heap after 500 pages, against 50', value: many / few, unit: 'x', aim: 1.25, detail }
}
