const test = require('tape')
const { read } = require('../../cli/support.js')
const { isGreen, node, project } = require('../../support/programs.js')
const verdicts = require('./cases/edges.js')
const { agreeOnEdges, edgeFile } = require('./support.js')

test("edge cases get the verdicts of Jest's own expect", async (t) => {
  const cwd = project({
    'test.mjs': edgeFile("import { expect, test, vi } from 'tapwright/jest'", 'ours.json'),
  })
  isGreen(t, await node(['test.mjs'], { cwd }))
  const theirs = await verdicts(require('expect').expect, require('jest-mock').fn)
  agreeOnEdges(t, JSON.parse(read(cwd, 'ours.json')), theirs)
})
