const path = require('node:path')
const { pathToFileURL } = require('node:url')
const test = require('tape')
const { esm, tapwright } = require('./cli/support.js')
const { ROOT, isGreen } = require('./support/programs.js')

const urlOf = (name) => pathToFileURL(path.join(ROOT, 'examples', 'permissions', name))

test('the permissions example passes', async (t) => {
  const run = await tapwright(ROOT, ['--strict-checks', 'examples/permissions'])
  isGreen(t, run)
  t.equal(run.points.length, 33)
})

test("the example's matchers can fail, and say why", async (t) => {
  const cases = [
    { code: "expect('A/b!').toBeSlug('a/c')", says: /A\/b! is the slug a\/b/ },
    { code: "expect(admin).not.toActAs('student', 'a/b')", says: /the user is admin of a\/b/ },
    { code: "expect(admin).not.toActAs('studnet', 'a/b')", says: /there is no role "studnet"/ },
    { code: "expect(() => admin.protect('writer', 'a/b')).toBeForbidden()", says: /the action was allowed/ },
    { code: 'expect(() => admin.protetc()).not.toBeForbidden()', says: /is not a function/ },
    { code: "expect('Bearer x').toAuthorise(newClient('c'), 'admin', 'a/b')", says: /c refuses it/ },
  ]
  const source = esm(`
import '${urlOf('matchers.mts')}'
import { Permissions } from '${urlOf('roles.mts')}'
import { newClient } from '${urlOf('tokens.mts')}'
const admin = new Permissions({ admin: 'a/*' })
${cases.map(({ code }) => `test('fails', () => ${code})`).join('\n')}`)
  const { points } = await tapwright({ 'a.test.mts': source })
  for (const [index, { code, says }] of cases.entries()) t.match(points[index].diag.message, says, code)
})
