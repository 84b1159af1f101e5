const path = require('node:path')
const test = require('tape')
const { relay } = require('../../../extensions/dom/support.js')

test('bare happy-dom needs each patch of the emulator', (t) =>
  relay(t, [path.join(__dirname, '../../../extensions/dom/cases/patches.js')], { timeout: 300_000 }))
