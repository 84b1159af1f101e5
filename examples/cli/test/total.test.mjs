import { assert } from 'tapwright'
import { total } from '../src/cart.mjs'

assert('an empty cart is free', () => total([])).equals(0)
assert('each item counts', () => total([{ price: 3, count: 2 }])).equals(6)
