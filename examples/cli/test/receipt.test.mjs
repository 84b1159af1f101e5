import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'tapwright'
import { saveReceipt } from '../src/cart.mjs'

test('a receipt has the total', async () => {
  const path = join(process.env.SCRATCH, 'receipt.txt')
  await saveReceipt(path, [{ price: 3, count: 2 }])
  expect(await readFile(path, 'utf8')).toBe('Total: 6\n')
})
