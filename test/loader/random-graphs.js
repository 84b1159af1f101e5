// Seeded random graphs of modules. Each module logs when it runs, and what it can read of each name that it imports.

const NAMES = ['a', 'b', 'c', 'default']

/** A small generator of numbers from 0 up to 1. */
function randomFrom(seed) {
  let state = seed * 2654435761
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return (state >>> 8) / 2 ** 24
  }
}

function commonJs(id, names) {
  const lines = names
    .filter((name) => name !== 'default')
    .map((name) => `exports.${name} = '${name} of ${id}'`)
  return [`log('${id} runs')`, ...lines].join('\n')
}

function declaration(kind, name, id) {
  const value = `'${name} of ${id}'`
  if (name === 'default')
    return kind === 'function' ? `export default function () { return ${value} }` : `export default ${value}`
  if (kind === 'function') return `export function ${name}() { return ${value} }`
  return `export ${kind} ${name} = ${value}`
}

/** The files of one graph, by name. Its root is `0.mjs`. */
function randomGraph(seed) {
  const random = randomFrom(seed)
  const chance = (share) => random() < share
  const pick = (list) => list[Math.floor(random() * list.length)]
  const modules = Array.from({ length: 2 + Math.floor(random() * 5) }, (_, index) => ({
    id: index > 0 && chance(0.15) ? `${index}.cjs` : `${index}.mjs`,
    names: NAMES.filter(() => chance(0.5)),
  }))
  // Most graphs are to link, so a name is seldom picked blindly.
  const nameOf = ({ names }) => (chance(0.06) ? pick(NAMES) : pick(names))

  function esModule({ id, names }) {
    const [head, reads, body] = [[], [], []]
    for (let count = 0; count < 3; count++) {
      const other = pick(modules)
      const [name, local, from] = [nameOf(other), `local${count}`, `from './${other.id}'`]
      const form = pick(['bare', 'name', 'name', 'namespace', 'star', 'none'])
      if (form === 'bare') head.push(`import './${other.id}'`)
      if (form === 'star') head.push(`export * ${from}`)
      if (form === 'namespace') head.push(`import * as ${local} ${from}`)
      if (form === 'name' && name) head.push(`import { ${name} as ${local} } ${from}`)
      if (form === 'namespace' || (form === 'name' && name))
        reads.push(`read('${id} ${local}', () => ${local})`)
    }
    for (const name of names) {
      const other = pick(modules)
      const taken = other.id !== id && chance(0.2) && nameOf(other)
      const kind = pick(['let', 'const', 'var', 'function'])
      if (taken) head.push(`export { ${taken} as ${name} } from './${other.id}'`)
      else body.push(declaration(kind, name, id))
      if (!taken && kind === 'let' && name !== 'default')
        body.push(`later.push(() => { ${name} += ' changed' })`)
    }
    for (let count = chance(0.3) ? pick([1, 2, 3]) : 0; count > 0; count--)
      body.unshift('await 0', `log('${id} goes on')`)
    if (chance(0.04)) body.push(`throw new RangeError('from ${id}')`)
    const again = reads.map((code) => `last.push(() => ${code})`)
    return [...head, `log('${id} runs')`, ...reads, ...body, ...again, `log('${id} ends')`].join('\n')
  }

  return Object.fromEntries(
    modules.map((one) => [one.id, one.id.endsWith('.cjs') ? commonJs(one.id, one.names) : esModule(one)]),
  )
}

module.exports = { randomGraph }
