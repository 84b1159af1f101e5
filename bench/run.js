// `npm run bench` runs every race in bench/suites. `npm run bench -- core jest/small` runs a suite and one race of another,
// `--list` names them all, and `--record` stores the results as the figures that later runs are held to.
//
// A suite exports its races by name, or just one. A race is an async generator of rows:
// { measure, value, unit, aim?, detail?, guard? }. A row fails the run if it is worse than its figure by more than
// the noise. `guard` is 'least' where more is better, and 'none' where the row is not about us.
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')

const FIGURES = path.join(__dirname, 'figures.json')
/** By what share a result may be worse than its figure, for each unit. */
const NOISE = { x: 0.25, MB: 0.15, faults: 0 }

/** Each race with its name, such as `jest/small`. */
function racesOf(suite) {
  const exported = require(`./suites/${suite}.js`)
  if (typeof exported === 'function') return [[suite, exported]]
  return Object.entries(exported).map(([name, race]) => [`${suite}/${name}`, race])
}

function choose(names) {
  const suites = fs.readdirSync(path.join(__dirname, 'suites')).map((file) => path.parse(file).name)
  const all = suites.flatMap(racesOf)
  if (names.length === 0) return all
  return names.flatMap((wanted) => {
    const found = all.filter(([name]) => name === wanted || name.startsWith(`${wanted}/`))
    if (found.length > 0) return found
    throw new Error(`there is no race "${wanted}": choose from ${all.map(([name]) => name).join(', ')}`)
  })
}

/** The limit that a figure sets for a row, if it sets one, and whether the row is beyond it. */
function judge({ value, unit, guard }, figure) {
  if (figure === undefined || guard === 'none') return { isBeyond: false }
  const limit = guard === 'least' ? figure / (1 + NOISE[unit]) : figure * (1 + NOISE[unit])
  return { limit, isBeyond: guard === 'least' ? value < limit : value > limit }
}

const digitsOf = (value, unit) => (unit === 'x' ? 2 : Number(value < 10 && !Number.isInteger(value)))
const show = (value, unit) => (value === undefined ? '' : `${value.toFixed(digitsOf(value, unit))} ${unit}`)

async function main(args) {
  const races = choose(args.filter((arg) => arg !== '--record' && arg !== '--list'))
  if (args.includes('--list')) return console.log(races.map(([name]) => name).join('\n'))
  const stored = JSON.parse(fs.readFileSync(FIGURES, 'utf8'))
  const node = `Node ${Number.parseInt(process.versions.node, 10)}`
  stored[node] ??= {}
  const figures = stored[node]

  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}`,
  )
  for (const [name, race] of races) {
    // As in a project, the code cache then holds what these tests use.
    fs.rmSync(path.join(__dirname, '../node_modules/.cache/tapwright'), { recursive: true, force: true })
    console.log(`\n### ${name}\n\n| Measure | Result | Limit | Aim | Detail |\n|---|---|---|---|---|`)
    for await (const row of race()) {
      const { measure, value, unit, aim, detail = '' } = row
      if (args.includes('--record')) {
        figures[measure] = Number(value.toFixed(2))
        fs.writeFileSync(FIGURES, `${JSON.stringify(stored, null, 2)}\n`)
      }
      const { limit, isBeyond } = judge(row, figures[measure])
      if (isBeyond) process.exitCode = 1
      const held = row.guard === 'none' ? '' : show(limit, unit) || `no figure for ${node}`
      const cells = [measure, show(value, unit), held + (isBeyond ? ' (FAILED)' : '')]
      console.log(
        `| ${[...cells, show(aim, unit) + (value > aim ? ' (not met)' : ''), detail].join(' | ')} |`,
      )
    }
  }
}

if (require.main === module) main(process.argv.slice(2))

module.exports = { judge }
