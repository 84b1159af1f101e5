// `emitDecoratorMetadata`, which NestJS and TypeORM need.
const path = require('node:path')
const test = require('tape')
const { esm, withoutPeers } = require('../../cli/support.js')
const { install } = require('../../support/packing.js')
const { isGreen } = require('../../support/programs.js')

const json = JSON.stringify
const FILES = {
  'tsconfig.json': json({
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, target: 'es2021' },
  }),
  'parts.ts': `export class Store {}
    export interface Options {}
    export enum Level { Low }
    export enum Role { Admin = 'admin' }`,
  'author.ts': `import { Book } from './book.js'
    const entity = (..._: unknown[]) => {}
    @entity export class Author { @entity book?: Book }`,
  'book.ts': `import { Author } from './author.js'
    const entity = (..._: unknown[]) => {}
    @entity export class Book { @entity author?: Author; @entity shelf?: Shelf }
    class Shelf {}`,
  'a.test.ts': esm(`import './author.js'
    import { Level, Options, Role, Store } from './parts.js'
    const seen: Record<string, Function[]> = {}
    Object.assign(Reflect, { metadata: (key: string, value: Function[]) => () => void (seen[key] = value) })
    const injectable = (_: object) => {}
    @injectable
    class Service {
      constructor(store: Store, options: Options, level: Level, role: Role, name: string) {}
    }
    test('types', () => expect(seen['design:paramtypes']).toEqual([Store, Object, Number, String, String]))
    test('name', () => expect(Service.name).toBe('Service'))
    test('line', () => expect(new Error().stack).toMatch(/a\\.test\\.ts:12:/))`),
}

let older
/** The folder of TypeScript 5, whose interface differs from that of the version that builds this package. */
async function olderTypeScript() {
  older ??= install('typescript@5', {})
  return path.join(await older, 'node_modules', 'typescript')
}

const CASES = [
  { compiler: 'typescript', type: 'module' },
  { compiler: 'typescript', type: undefined },
  { compiler: 'typescript-5', type: 'module' },
  { compiler: 'typescript-5', type: undefined, args: ['--import', 'tapwright/jest/register'] },
]

for (const { compiler, type, args = [] } of CASES) {
  test(`with ${compiler}, in a package whose type is ${type} ${args.join(' ')}`, async (t) => {
    const command = withoutPeers(
      { ...FILES, 'package.json': json({ type }) },
      { esbuild: 'esbuild', typescript: compiler === 'typescript' ? compiler : await olderTypeScript() },
    )
    const run = await command(args)
    isGreen(t, run)
    t.deepEqual([run.points.length, run.stderr], [3, ''], 'all ran, with nothing on stderr')
  })
}

test('without TypeScript, each run says what to install', async (t) => {
  const command = withoutPeers(FILES, { esbuild: 'esbuild' })
  for (const cache of ['cold', 'warm']) {
    const { lines, stderr } = await command([])
    t.deepEqual(lines, ['not ok types', 'ok name', 'ok line'], `the verdicts with a ${cache} cache`)
    t.match(stderr, /emitDecoratorMetadata .* npm install --save-dev typescript/)
  }
})
