// Run it with `npx tapwright examples/permissions`.
import 'tapwright/strict-types'
import { assert, describe, expect, header, it, test } from 'tapwright'
import './matchers.mjs'
import { Permissions } from './roles.mjs'
import { Scope, Slug } from './scopes.mjs'
import { clientFromEnvironment, decodeHeader, encodeHeader, newClient } from './tokens.mjs'

const scope = new Scope('foo/*:bar/baz')
const ada = new Permissions({ headmaster: 'school/*', writer: 'books/maths' })

header('slugs and scopes, on the queue')
assert('a slug has two parts', () => Slug.parse('foo/bar')).equals(Slug.join('foo', 'bar'))
assert('and no more', () => Slug.parse('foo/bar/baz')).fails(SyntaxError)
assert('a part that is left out is _', () => `${Slug.join('foo')}`).toBeSlug('foo/_')
assert('a slug is kept as it is written', () => `${Slug.parse('Hello/World!')}`).equals('Hello/World!')
assert('but has one normal form', () => Slug.parse('Fïrst/Sécond!').normalised()).equals(
  Slug.join('first', 'second'),
)
assert('by which it is compared', () => Slug.parse('Hello/World!').equals(Slug.parse('hello/world'))).equals(
  true,
)
assert('so a part needs more than punctuation', () => Slug.parse('foo/!')).fails(SyntaxError)
assert('a scope allows its repos', () => scope).toAllow('bar/baz')
assert('but not the others of their org', () => scope).not.toAllow('bar/other')
assert('a wider grant replaces a narrow one', () => scope.add('bar/*')).toHaveGrants('foo/*:bar/*')
assert('a grant can be removed', () => scope.remove('bar/*')).toHaveGrants('foo/*')
assert('but not a part of one', () => scope.remove('foo/one')).fails(RangeError)

test('grants, as operators', (t) => {
  t('toGrant', '*', '_/_')
  t('toGrant', 'foo/*', 'foo/_')
  t('toGrant', 'foo/*', 'foo/one')
  t('!toGrant', 'foo/*', 'food/one', 'an org is not a prefix')
  t('toGrant', 'foo/one', 'foo/_', '_ matches any repo')
  t('toGrant', 'foo/one', '_/one', 'or any org')
  t('!toGrant', 'foo/one', 'goo/_')
})

describe('roles, with expect', () => {
  it('includes the roles below', () => {
    expect(ada).toActAs('teacher', 'school/maths')
    expect(ada).toActAs('ex_student', 'School/Música')
    expect(new Permissions({ manager: '*' })).toActAs('janitor', 'school/maths')
    expect(new Permissions({ supervisor: '*' })).toActAs('moderator', 'school/maths')
  })

  it('includes none above or beside', () => {
    expect(ada).not.toActAs('editor', 'books/maths')
    expect(ada).not.toActAs('writer', 'school/maths')
  })

  it('is stored as JSON', () => {
    expect(Permissions.load(JSON.stringify(ada))).toEqual(ada)
    expect(Permissions.load('{ "writer": "foo/*:bar/baz" }')).toActAs('writer', 'bar/baz')
    expect(() => Permissions.load('{ "wizard": "*" }')).toThrow('there is no role "wizard"')
  })

  it('protects a slug', () => {
    expect(() => ada.protect('teacher', 'school/_')).not.toBeForbidden()
    expect(() => ada.protect('owner', 'school/_')).toBeForbidden()
  })
})

describe('changing permissions', () => {
  it('adds grants to a role', () => {
    expect(ada.add('owner', 'foo/*', 'bar/*')).toActAs('owner', 'bar/one')
    expect(ada.add('writer', 'books/*').scopes.writer).toBe('books/*')
    expect(ada).not.toActAs('owner', 'bar/one')
  })

  it('removes a grant, and with the last one the role', () => {
    expect(ada.remove('writer', 'books/maths').scopes).toEqual({ headmaster: 'school/*' })
    expect(() => ada.remove('headmaster', 'school/maths')).toThrow('cannot take school/maths out of school/*')
  })

  it('updates a grant', () => {
    const narrowed = ada.update('headmaster', 'school/*', 'school/maths')
    expect(narrowed).toActAs('headmaster', 'school/maths')
    expect(narrowed).not.toActAs('headmaster', 'school/music')
  })

  it('merges two, role by role', () => {
    const one = new Permissions({ student: 'foo/*', teacher: 'foo/baz', owner: 'foobar/baz' })
    const other = new Permissions({ student: 'foo/baz', teacher: 'foo/*', owner: 'bar/baz', writer: '*' })
    expect(one.merge(other).scopes).toEqual({
      student: 'foo/*',
      teacher: 'foo/*',
      owner: 'foobar/baz:bar/baz',
      writer: '*',
    })
  })
})

describe('bearer headers, with an async matcher', () => {
  const classroom = newClient('classroom')
  const token = { uid: 'ada@example.com', permissions: ada, metadata: { language: 'es' } }

  it('says who the user is', async () => {
    const bearer = await encodeHeader(token, classroom)
    await expect(decodeHeader(bearer, classroom)).resolves.toEqual(token)
  })

  it('carries the permissions', async () => {
    const bearer = await encodeHeader(token, classroom)
    await expect(bearer).toAuthorise(classroom, 'student', 'school/maths')
    await expect(bearer).not.toAuthorise(classroom, 'student', 'college/maths')
  })

  it('is worthless when forged, old, or for another client', async () => {
    const forged = await encodeHeader(token, newClient('classroom'))
    const old = await encodeHeader(token, classroom, '1h ago')
    const foreign = await encodeHeader(token, { ...classroom, id: 'library' })
    for (const bearer of [forged, old, foreign])
      await expect(bearer).not.toAuthorise(classroom, 'student', 'school/maths')
  })

  it('takes its client from the environment', async () => {
    const environment = { AUTH_CLIENT_ID: 'classroom', AUTH_CLIENT_SECRET: crypto.randomUUID() }
    const client = () => clientFromEnvironment('AUTH_CLIENT', environment)
    await expect(await encodeHeader(token, client())).toAuthorise(client(), 'writer', 'books/maths')
    expect(() => clientFromEnvironment('LIBRARY', environment)).toThrow('set LIBRARY_ID and LIBRARY_SECRET')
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
