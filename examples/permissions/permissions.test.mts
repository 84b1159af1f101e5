// Run it with `npx tapwright examples/permissions`.
import { assert, describe, expect, header, it, test } from 'tapwright'
import './matchers.mjs'
import { parseSlug, Role, signToken } from './model.mjs'

const key = crypto.getRandomValues(new Uint8Array(32))
const otherKey = crypto.getRandomValues(new Uint8Array(32))
const role = new Role('foo/*:bar/baz')

header('slugs and roles, on the queue')
assert('a slug has two parts', () => parseSlug('foo/_')).equals({ org: 'foo', repo: '_' })
assert('a repo needs an org', () => parseSlug('_/baz')).fails(SyntaxError)
assert('a role allows its repos', () => role).toAllow('bar/baz')
assert('but not their whole org', () => role).not.toAllow('bar/_')
assert('a wider grant replaces a narrow one', () => role.add('bar/*')).toHaveScope('foo/*:bar/*')
assert('a grant can be removed', () => role.remove('bar/*')).toHaveScope('foo/*')
assert('but not a part of one', () => role.remove('foo/one')).fails(RangeError)

test('grants, as operators', (t) => {
  t('toGrant', '*', '_/_')
  t('toGrant', 'foo/*', 'foo/_')
  t('toGrant', 'foo/*', 'foo/one')
  t('!toGrant', 'foo/*', 'food/one', 'an org is not a prefix')
  t('!toGrant', 'foo/one', 'foo/_')
})

describe('tokens, with expect', () => {
  it('carries its role', async () => {
    const token = await signToken(role, key)
    await expect(token).toBeTokenFor('foo/one', key)
    await expect(token).not.toBeTokenFor('bar/other', key)
  })

  it('is worthless when forged or old', async () => {
    await expect(signToken(role, otherKey)).resolves.not.toBeTokenFor('foo/one', key)
    await expect(signToken(role, key, '1h ago')).resolves.not.toBeTokenFor('foo/one', key)
  })
})

describe('a team, with nested matchers', () => {
  it('merges the roles of its members', () => {
    const guest = new Role('qux/docs')
    expect({ team: role.merge(guest), members: [guest] }).toEqual({
      team: expect.toHaveScope('foo/*:bar/baz:qux/docs'),
      members: [expect.not.toAllow('foo/one')],
    })
  })
})
