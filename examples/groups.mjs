import { beforeEach, describe, expect, it, objectHaving, valueOfType } from 'tapwright'

describe('URL', () => {
  let url
  beforeEach(() => {
    url = new URL('https://example.com/docs?page=2')
  })

  it('has parts', () => {
    expect(url, objectHaving({ pathname: '/docs', port: valueOfType('string') }))
  })

  it.each(['a b', 'é', '&'])('keeps %s in a query', (text) => {
    url.searchParams.set('q', text)
    expect(new URL(url.href).searchParams.get('q')).toBe(text)
  })

  it.todo('resolves relative paths')
})
