import { writeFile } from 'node:fs/promises'

export function total(items) {
  return items.reduce((sum, { price, count }) => sum + price * count, 0)
}

export function saveReceipt(path, items) {
  return writeFile(path, `Total: ${total(items)}\n`)
}
