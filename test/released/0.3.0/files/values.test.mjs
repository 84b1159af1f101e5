import { expect, test } from 'tapwright'

test('a promise', () => expect({ later: Promise.resolve(1) }).toMatchSnapshot())
test('a namespace', async () => expect(await import('./shapes.mjs')).toMatchSnapshot())
