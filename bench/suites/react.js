// A Vitest suite of React components on jsdom, with Testing Library: 12 files of 8 tests.
const { bin, project } = require('../../test/support/programs.js')
const { against } = require('../against.js')

const FILES = 12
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

module.exports = async function* react() {
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx" } }',
    'vitest.config.js':
      "export default { test: { environment: 'jsdom', globals: true, setupFiles: './setup.ts' } }",
    'setup.ts': "import '@testing-library/jest-dom/vitest'",
  }
  for (let id = 0; id < FILES; id++)
    Object.assign(files, { [`list${id}.tsx`]: component(id), [`list${id}.test.tsx`]: tests(id) })
  const total = FILES * TESTS
  yield* against({
    name: 'React on jsdom',
    peer: 'Vitest',
    cwd: project(files),
    ours: { args: ['--vitest'], ends: new RegExp(`# pass {2}${total}\n# ok`) },
    theirs: {
      args: [bin('vitest'), 'run', '--maxWorkers=2'],
      env: { NO_COLOR: '1' },
      ends: new RegExp(`${total} passed`),
    },
    limit: 0.6,
    rounds: 3,
  })
}
