// What every Bun process of a measured run loads first.
import { type BunOrder, ORDER_VARIABLE, profileBun } from './bun.js'

const text = process.env[ORDER_VARIABLE]
if (text) {
  const order: BunOrder = JSON.parse(text)
  const testFile = process.ppid === order.command ? process.argv[1] : undefined
  process.on(
    'exit',
    profileBun(order, (file) => file === testFile),
  )
}
