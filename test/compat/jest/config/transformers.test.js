// When the output of a transformer is taken from the cache, and when it is made anew.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { read } = require('./support.js')

/** Reads a project, and gives a function that transforms one of its files. */
async function transformerOf(files, ...words) {
  const { suite, settings } = await read('jest', files, ...words)
  const { root, loading } = settings
  const [{ transformer }] = loading.transforms
  const transform = (name) =>
    suite.answer({ about: 'output', transformer, file: path.join(root, name), isModule: false }).code
  return { root, transform, write: (name, content) => fs.writeFileSync(path.join(root, name), content) }
}

test("Babel's output follows its config", async (t) => {
  const { transform, write } = await transformerOf({
    'node_modules/@babel/core/index.js': `module.exports = require(${JSON.stringify(require.resolve('@babel/core'))})`,
    'babel.config.json': {
      extends: './base.json',
      ignore: ['ignored.js'],
      env: { production: { plugins: [['./name.js', { name: 'production' }]] } },
    },
    'base.json': { plugins: [['./name.js', { name: 'one' }]] },
    'name.js': `module.exports = (_, { name }) => ({
      visitor: { Identifier: ({ node }) => void (node.name = name) },
    })`,
    'a.js': 'a',
    'ignored.js': '',
  })
  t.equal(transform('a.js'), 'one;', 'the config that it extends counts')
  write('base.json', '{ "plugins": [["./name.js", { "name": "second" }]] }')
  t.equal(transform('a.js'), 'second;', 'a change to that is seen')
  process.env.BABEL_ENV = 'production'
  t.equal(transform('a.js'), 'production;', 'and so is the environment')
  delete process.env.BABEL_ENV
  t.throws(() => transform('ignored.js'), /ignores .*ignored\.js/, 'a file that it ignores fails, as in Jest')
})

test('a transformer of the project', async (t) => {
  const { transform, write } = await transformerOf({
    'jest.config.json': { transform: { jpg$: './count.js' } },
    'count.js': `let calls = 0
      exports.process = () => ({ code: String(++calls) })`,
    'logo.jpg': Buffer.from([0xff, 0xd8, 0xff, 0xe0]),
  })
  t.deepEqual([transform('logo.jpg'), transform('logo.jpg')], ['1', '1'], 'runs once for an image')
  write('logo.jpg', Buffer.from([0xff, 0xd8, 0xff, 0xe1]))
  t.equal(transform('logo.jpg'), '2', 'and again when a byte changes that is no text')
})

test('--no-cache', async (t) => {
  const { root } = await transformerOf({
    'jest.config.json': { transform: { js$: './same.js' } },
    'same.js': '',
  })
  const key = async (...words) => {
    const { suite } = await read('jest', root, ...words)
    return suite.answer({ about: 'key', transformer: 0, file: path.join(root, 'same.js'), isModule: false })
      .key
  }
  t.equal(await key(), await key(), 'without it, two runs have the same keys')
  t.notEqual(await key('--no-cache'), await key('--no-cache'), 'with it they differ')
})
