// Vitest suites: zod's own, and React components on jsdom with Testing Library.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, bin, project } = require('../../test/support/programs.js')
const { copyInto } = require('../../test/support/suites.js')
const { against } = require('../against.js')
const { ratio } = require('../race.js')

const ZOD_TESTS = 'src/v4/classic/tests'
/** Vitest 5 needs Node 22. On Node 20 the peer is the development dependency. */
const VERSION = Number.parseInt(process.versions.node, 10) >= 22 ? 5 : 4
const peer = `Vitest ${VERSION}`

const FILES = 13
const TESTS = 8

const component = (id) => `import { useState } from 'react'

export function List${id}({ start }: { start: string[] }) {
  const [items, setItems] = useState(start)
  return (
    <section>
      <ul>{items.map((item) => <li key={item}>{item}</li>)}</ul>
      <button onClick={() => setItems([...items, 'Item ' + items.length])}>Add</button>
    </section>
  )
}
`

const tests = (id) => `import { fireEvent, render, screen } from '@testing-library/react'
import { List${id} } from './list${id}'

test.each([...Array(${TESTS}).keys()])('adds to a list of %i', (count) => {
  render(<List${id} start={Array.from({ length: count }, (_, index) => 'Item ' + index)} />)
  fireEvent.click(screen.getByRole('button', { name: 'Add' }))
  expect(screen.getByText('Item ' + count)).toBeInTheDocument()
})
`

/** Makes the peer the Vitest of the project in `cwd`, and gives the entrant that runs it. */
function vitestIn(cwd, args, ends) {
  let program = bin('vitest')
  if (VERSION === 5) {
    const folder = path.join(ROOT, 'node_modules', '.cache', 'vitest5')
    const installed = path.join(folder, 'node_modules', 'vitest')
    if (!fs.existsSync(installed)) {
      const flags = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--prefer-offline']
      execFileSync('npm', ['install', ...flags, 'vitest@5', 'vite'], { stdio: 'ignore' })
    }
    fs.mkdirSync(path.join(cwd, 'node_modules'), { recursive: true })
    fs.symlinkSync(installed, path.join(cwd, 'node_modules', 'vitest'), 'junction')
    program = path.join(installed, 'vitest.mjs')
  }
  return { args: [program, 'run', '--maxWorkers=2', ...args], env: { NO_COLOR: '1' }, ends }
}

/** 1,626 tests in 90 TypeScript files, which each import all of zod. */
async function* zod() {
  // Vitest looks for no tests in node_modules.
  const cwd = copyInto(project(), 'zod')
  // This one needs a package that is not installed.
  fs.rmSync(path.join(cwd, ZOD_TESTS, 'redos.test.ts'))
  const theirs = vitestIn(cwd, [ZOD_TESTS], /1626 passed/)
  // Two of the tests never call a matcher, which is red here. Two others fail in Vitest's fastest pool.
  const ours = { args: ['--vitest', ZOD_TESTS], code: 1, ends: /# pass {2}1624\n# fail {2}2\n/ }
  const vmThreads = { ...theirs, args: [...theirs.args, '--pool=vmThreads'], code: 1, ends: /\(1626\)/ }
  const name = "zod's suite"
  const times = yield* against({ name, peer, cwd, ours, theirs, others: { vmThreads }, aim: 0.25, rounds: 1 })
  yield ratio(`${name}, against ${peer} with \`vmThreads\``, times, 'warm', 'vmThreads', 0.85)
}

function react() {
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx" } }',
    'vitest.config.js':
      "export default { test: { environment: 'jsdom', globals: true, setupFiles: './setup.ts' } }",
    // The package's own entry for Vitest would extend the version that lies beside it.
    'setup.ts': "import * as matchers from '@testing-library/jest-dom/matchers'\nexpect.extend(matchers)",
  }
  for (let id = 0; id < FILES; id++)
    Object.assign(files, { [`list${id}.tsx`]: component(id), [`list${id}.test.tsx`]: tests(id) })
  const cwd = project(files)
  const total = FILES * TESTS
  const ours = { args: ['--vitest'], ends: new RegExp(`# pass {2}${total}\n# ok`) }
  const theirs = vitestIn(cwd, [], new RegExp(`${total} passed`))
  return against({ name: `${FILES} React files`, peer, cwd, ours, theirs, aim: 0.4, rounds: 3 })
}

module.exports = { zod, react }
