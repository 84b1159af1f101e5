// Run it with `npx tapwright examples/permissions`.
import { assert, describe, expect, header, it, test } from 'tapwright'
import './matchers.mjs'
import { Permissions } from './roles.mjs'
import { normalise, parseSlug, Scope } from './scopes.mjs'
import { decodeHeader, encodeHeader, newClient } from './tokens.mjs'

const scope = new Scope('foo/*:bar/baz')
const ada = new Permissions({ headmaster: 'school/*', writer: 'books/maths' })

header('slugs and scopes, on the queue')
assert('a slug has two parts', () => parseSlug('foo/_')).equals({ org: 'foo', repo: '_' })
assert('a repo needs an org', () => parseSlug('_/baz')).fails(SyntaxError)
assert('a slug has one normal form', () => normalise('Fïrst/Sécond!')).equals('first/second')
assert('a scope allows its repos', () => scope).toAllow('bar/baz')
assert('but not their whole org', () => scope).not.toAllow('bar/_')
assert('a wider grant replaces a narrow one', () => scope.add('bar/*')).toHaveGrants('foo/*:bar/*')
assert('a grant can be removed', () => scope.remove('bar/*')).toHaveGrants('foo/*')
assert('but not a part of one', () => scope.remove('foo/one')).fails(RangeError)

test('grants, as operators', (t) => {
  t('toGrant', '*', '_/_')
  t('toGrant', 'foo/*', 'foo/_')
  t('toGrant', 'foo/*', 'foo/one')
  t('!toGrant', 'foo/*', 'food/one', 'an org is not a prefix')
  t('!toGrant', 'foo/one', 'foo/_')
})

describe('roles, with expect', () => {
  it('includes the roles below', () => {
    expect(ada).toActAs('teacher', 'school/maths')
    expect(ada).toActAs('student', 'School/Música')
  })

  it('includes none above or beside', () => {
    expect(ada).not.toActAs('editor', 'books/maths')
    expect(ada).not.toActAs('writer', 'school/maths')
  })

  it('protects a slug', () => {
    expect(() => ada.protect('teacher', 'school/_')).not.toBeForbidden()
    expect(() => ada.protect('owner', 'school/_')).toBeForbidden()
  })
})

describe('bearer headers, with an async matcher', () => {
  const classroom = newClient('classroom')

  it('carries the permissions', async () => {
    const bearer = await encodeHeader(ada, classroom)
    await expect(bearer).toAuthorise(classroom, 'student', 'school/maths')
    await expect(bearer).not.toAuthorise(classroom, 'student', 'college/maths')
  })

  it('is worthless when forged, old, or for another client', async () => {
    const forged = await encodeHeader(ada, newClient('classroom'))
    const old = await encodeHeader(ada, classroom, '1h ago')
    const foreign = await encodeHeader(ada, { ...classroom, id: 'library' })
    for (const bearer of [forged, old, foreign])
      await expect(bearer).not.toAuthorise(classroom, 'student', 'school/maths')
  })

  it('takes no other scheme', () =>
    expect(decodeHeader('Basic YWRh', classroom)).rejects.toThrow(SyntaxError))
})

describe('a team, with nested matchers', () => {
  it('merges the scopes of its members', () => {
    const guest = new Scope('qux/docs')
    expect({ home: 'Qux/Docs!', scope: scope.merge(guest), members: [guest], head: ada }).toEqual({
      home: expect.toBeSlug('qux/docs'),
      scope: expect.toHaveGrants('foo/*:bar/baz:qux/docs'),
      members: [expect.not.toAllow('foo/one')],
      head: expect.toActAs('teacher', 'school/_'),
    })
  })
})
