// `npm run bench` runs every suite in bench/suites, and `npm run bench -- core sql` the ones named.
// A suite is an async generator of rows: { measure, value, unit, limit?, detail? }. A limit is the aim for
// that row, or guards against a regression. A value over it fails the run, also where the aim has never been met.
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')

async function main() {
  const all = fs.readdirSync(path.join(__dirname, 'suites')).map((file) => path.parse(file).name)
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : all
  const unknown = chosen.find((name) => !all.includes(name))
  if (unknown) throw new Error(`there is no suite "${unknown}": choose from ${all.join(', ')}`)

  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}`,
  )
  for (const name of chosen) {
    // As in a project, the code cache then holds what these tests use.
    fs.rmSync(path.join(__dirname, '../node_modules/.cache/tapwright'), { recursive: true, force: true })
    console.log(`\n### ${name}\n\n| Measure | Result | Limit | Detail |\n|---|---|---|---|`)
    for await (const { measure, value, unit, limit, detail = '' } of require(`./suites/${name}.js`)()) {
      const missed = value > limit
      if (missed) process.exitCode = 1
      const most = limit === undefined ? '' : `${limit} ${unit}${missed ? ' (missed)' : ''}`
      const digits = unit === 'x' ? 2 : Number(value < 10 && !Number.isInteger(value))
      console.log(`| ${measure} | ${value.toFixed(digits)} ${unit} | ${most} | ${detail} |`)
    }
  }
}

main()
