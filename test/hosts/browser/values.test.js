// The browser's own `inspect` and type tests, with Node's as the oracle.
const path = require('node:path')
const util = require('node:util')
const vm = require('node:vm')
const { buildSync } = require('esbuild')
const test = require('tape')
const { ROOT } = require('../../support/programs.js')

const contents = `import { setHost } from '../../core/host.js'; import { types } from './types.js'
  setHost({ types } as never); export { types }; export { inspect } from './inspect.js'`
const stdin = { contents, loader: 'ts', resolveDir: path.join(ROOT, 'src', 'hosts', 'browser') }
const [bundle] = buildSync({ stdin, bundle: true, write: false, globalName: 'built' }).outputFiles
const { inspect, types } = new Function(`${bundle.text}; return built`)()

const SOURCE = `(() => {
  class Point { x = 1 }
  const loop = { name: 'loop' }
  loop.self = [loop]
  return [
    undefined, null, true, -0, NaN, 1e21, 10n, Symbol('s'), '', "it's", 'a\\'b"c', 'a\\'b"c\`', '\\t\\0\\x7f\\\\\\ud800',
    'x'.repeat(30), {}, [], [1, , , 4], Array(12).fill(0), Object.assign([1], { extra: true }),
    { b: 1, 'a-b': { c: [{ d: { e: 1 } }], f: {} } }, Object.create(null), new Point(), loop,
    new (class List extends Array {})(2), new Map([['b', { a: 1 }], ['a', 2]]), new Set([2, 1]), new Map(),
    new Date(0), new Date(NaN), /a/gi, Object(1), Object('ab'), Object(true), Object(1n),
    new Uint8Array([1, 2]), new DataView(new ArrayBuffer(1)), new ArrayBuffer(2), new WeakMap(),
    function named() {}, async () => {}, function* steps() {}, Point, class Child extends Point {},
    (function () { return arguments })(1), { get a() { return 1 }, set b(_) {}, get c() { return [1] } },
    { [Symbol.for('nodejs.util.inspect.custom')]: () => 'custom' }, Promise.resolve(), new RangeError('far'),
    Object.create(Map.prototype), { [Symbol.toStringTag]: 'Date' },
  ]
})()`
const VALUES = vm.runInThisContext(SOURCE)
const WHOLE = { customInspect: true, depth: 30, maxArrayLength: null, maxStringLength: null, compact: true }
const OPTIONS = [
  { ...WHOLE, sorted: false },
  { ...WHOLE, sorted: true, compact: false },
  { ...WHOLE, sorted: false, depth: 2, maxArrayLength: 10, maxStringLength: 20 },
]

test('common values print as on Node', (t) => {
  // A script cannot see into a promise, and the layout of the others changes with Node's version.
  const differs = (value) =>
    value instanceof Promise ||
    value instanceof Error ||
    util.types.isArgumentsObject(value) ||
    'byteLength' in Object(value)
  const values = [...VALUES.slice(0, -2).filter((value) => !differs(value)), new Uint8Array([1, 2])]
  for (const options of OPTIONS) {
    t.deepEqual(
      values.map((value) => inspect(value, options)),
      values.map((value) => util.inspect(value, { ...options, getters: true, breakLength: Infinity })),
      JSON.stringify(options),
    )
  }
  t.end()
})

test('errors, promises and buffers print what a script can see of them', (t) => {
  const error = Object.assign(new RangeError('far', { cause: 1 }), { code: 'E' })
  t.deepEqual(
    [error, Promise.resolve(), new Uint8Array([1, 255]).buffer, new URLSearchParams('a=1')].map((value) =>
      inspect(value, OPTIONS[0]),
    ),
    [
      "RangeError: far { [cause]: 1, code: 'E' }",
      'Promise { <unknown> }',
      'ArrayBuffer { [Uint8Contents]: <01 ff>, byteLength: 2 }',
      "URLSearchParams { 'a' => '1' }",
    ],
  )
  t.end()
})

test("the type tests agree with Node's, in any realm", (t) => {
  const values = [...VALUES, ...vm.runInNewContext(SOURCE)]
  for (const name of Object.keys(types).filter((name) => name !== 'isProxy')) {
    const chosen = (isOfType) => values.flatMap((value, index) => (isOfType(value) ? index : []))
    t.deepEqual(chosen(types[name]), chosen(util.types[name]), name)
  }
  t.end()
})
