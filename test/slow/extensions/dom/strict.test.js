const test = require('tape')
const { failsWith, pageProgram } = require('../../../extensions/dom/support.js')

test('with --strict-checks, the helpers do only what a person could do', async (t) => {
  const refused = {
    hidden: {
      html: '<button hidden>Go</button>',
      cause: /could not click <button.*: it has the attribute hidden/,
    },
    styled: {
      html: '<p id=p style="display: none"><button>Go</button>',
      cause: /the <p id="p"> around it has display: none/,
    },
    folded: { html: '<details><button>Go</button></details>', cause: /is in a closed <details>/ },
    inert: { html: '<button inert>Go</button>', cause: /it is inert/ },
    pointer: { html: '<p style="pointer-events: none"><button>Go</button>', cause: /pointer-events: none/ },
    modal: {
      html: '<button>Go</button><dialog id=d></dialog><script>d.showModal()</script>',
      cause: /behind a modal/,
    },
    fillIn: {
      html: '<input aria-label=Go hidden>',
      use: `fillIn(document, 'Go', 'x')`,
      cause: /could not use <input/,
    },
    typeIn: {
      html: '<input aria-label=Go hidden>',
      use: `typeIn(document, 'Go', 'x')`,
      cause: /could not use <input/,
    },
    check: {
      html: '<label hidden><input type=checkbox>Go</label>',
      use: `check(document, 'Go')`,
      cause: /could not use/,
    },
    press: {
      html: '<p>Go</p>',
      use: `press(document.body.firstChild, 'a')`,
      cause: /it cannot have the focus/,
    },
  }
  const allowed = {
    transparent: { html: '<button style="opacity: 0">Go</button>' },
    overruled: { html: '<button hidden style="display: block">Go</button>' },
    'drawn checkbox': { html: '<label><input type=checkbox hidden>Go</label>', use: `check(document, 'Go')` },
    shortcut: { html: '<p>Go</p>', use: `press(document, '?')` },
  }
  const source = Object.entries({ ...refused, ...allowed }).map(
    ([name, { html, use = `click(document, 'Go')` }]) =>
      `test('${name}', async () => { const { document } = await openPage(\`${html}\`); ${use}; expect(document.body).toBeVisible() })`,
  )
  const run = await pageProgram(source.join('\n'), { args: ['--strict-checks'] })
  for (const [name, { cause }] of Object.entries(refused)) failsWith(t, run, name, cause)
  for (const name of Object.keys(allowed)) t.ok(run.lines.includes(`ok ${name}`), name)
})
