// This compiles only with `tapwright/strict-types`.
import { assert, test } from 'tapwright'
import { findUser, loadUser, NotFound } from './shop.js'

declare function reply(): { ok: true; body: string } | { ok: false; reason: string }

test('assert.ok', () => {
  const found = findUser('Ada')
  assert.ok(found, 'Ada is there')
  return found.name
})

test('assert.strictEqual', () => {
  const parsed: unknown = JSON.parse('"text"')
  assert.strictEqual(parsed, 'text')
  return parsed.length
})

test('assert.strict.equal, on the tag of a union', () => {
  const result = reply()
  assert.strict.equal(result.ok, true)
  return result.body
})

test('.fails(SomeError)', async () => {
  const error = await assert('nobody', () => loadUser(0)).fails(NotFound)
  const builtIn: SyntaxError = await assert('bad JSON', () => JSON.parse('{')).fails(SyntaxError)
  // @ts-expect-error: behind .not, nothing need have been thrown
  const other: NotFound = await assert('somebody', () => loadUser(1)).not.fails(NotFound)
  // @ts-expect-error: a predicate says nothing of the class
  const unknown: Error = await assert('nobody', () => loadUser(0)).fails((thrown) => thrown.status === 404)
  return [error.status, builtIn, other, unknown]
})
