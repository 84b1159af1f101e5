// Runs the code samples of the manual. A `tap` block is output of the sample before it. After a block's language:
//   title="name"   saves it under that name, for the page's later samples too
//   fails="cause"  says that it must be red, with a failure that matches this RegExp
//   flags="..."    gives it arguments, in place of `--strict-checks`, which every other green sample must pass
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, isRed, node, project } = require('../../support/programs.js')

const COMMAND = path.join(ROOT, require('../../../package.json').bin.tapwright)
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8')

function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```$/gm)].map(([, language, info, code]) => ({
    language,
    code,
    flags: /flags="(.+?)"/.exec(info)?.[1].split(' '),
    title: /title="(.+?)"/.exec(info)?.[1],
    fails: /\bfails\b(?:="(.+?)")?/.exec(info),
  }))
}

/** The file to save a block as, and the arguments that run it, if it is to be run. */
function planOf({ language, code, title }) {
  if (title) return { file: title, args: title.includes('.test.') && [COMMAND, title] }
  if (language === 'ts' || language === 'tsx') {
    const file = language === 'ts' ? 'test.mts' : 'test.tsx'
    return { file, args: [COMMAND, file] }
  }
  const file = /^import /m.test(code) ? 'test.mjs' : 'test.js'
  return language === 'js' ? { file, args: [file] } : {}
}

// `node test/slow/package/docs.test.js docs/sql.md` runs the samples of just that page.
for (const page of process.argv.length > 2 ? process.argv.slice(2) : PAGES) {
  test(`the samples of ${page}`, async (t) => {
    const cwd = project()
    let last
    for (const [index, block] of blocksOf(page).entries()) {
      const name = `block ${index + 1}`
      if (block.language === 'tap' && !block.title)
        t.ok(last.stdout.includes(block.code), `${name} is real output`)
      const { file, args } = planOf(block)
      if (!file) continue
      fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true })
      fs.writeFileSync(path.join(cwd, file), block.code)
      if (!args) continue
      const flags = block.flags ?? (block.fails ? [] : ['--strict-checks'])
      last = await node([...args, ...flags], { cwd })
      if (block.fails && !block.fails[1]) t.fail(`${name} must say why it fails`)
      else if (block.fails) isRed(t, last, new RegExp(block.fails[1]), name)
      else isGreen(t, last, name)
    }
  })
}

test('the list of public names has just what each entry point exports', async (t) => {
  const listed = new Map()
  for (const section of read('docs/api.md').split(/^## /m).slice(1)) {
    const quoted = (text) => Array.from(text.matchAll(/`(.+?)`/g), ([, name]) => name)
    const names = quoted(section.match(/^\| .*? \|/gm).join(''))
    const entries = quoted(section.split('\n')[0])
    for (const entry of entries) listed.set(entry, [...(listed.get(entry) ?? []), ...names])
    // The last section lists entry points that export nothing.
    if (entries.length === 0) for (const entry of names) listed.set(entry, [])
  }
  const entries = Object.keys(require('../../../package.json').exports)
    .filter((key) => key !== './package.json')
    .map((key) => `tapwright${key.slice(1)}`)
  t.deepEqual([...listed.keys()].sort(), entries.toSorted(), 'the entry points')

  // Only the compiler knows the names of the types.
  const { API } = await import('typescript/sync')
  const cwd = project({
    'all.mts': entries.map((entry) => `import * as ${entry.replace(/\W/g, '_')} from '${entry}'`).join('\n'),
    'tsconfig.json': JSON.stringify({ compilerOptions: { module: 'nodenext' } }),
  })
  const api = new API({ cwd })
  t.teardown(() => api.close())
  const [{ program, checker }] = api
    .createSnapshot({ openProjects: [path.join(cwd, 'tsconfig.json')] })
    .getProjects()
  for (const { moduleSpecifier } of program.getSourceFile(path.join(cwd, 'all.mts')).statements) {
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
      .map(({ name }) => name)
    const { text } = moduleSpecifier
    t.deepEqual(listed.get(text).sort(), exported.filter((name) => name !== 'default').sort(), text)
  }
})

test('every link within the manual leads somewhere, and the README lists every page', (t) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page
      if (!fs.existsSync(path.join(ROOT, target))) return `${page}: ${link}`
      const anchors = anchor
        ? [...read(target).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading))
        : []
      return anchor && !anchors.includes(anchor) ? `${page}: ${link}` : []
    }),
  )
  t.deepEqual(broken, [])
  t.deepEqual(
    PAGES.slice(2).filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  )
  t.end()
})
