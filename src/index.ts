import { watchForEarlyEnd } from './hosts/node/index.js'

export * from './api.js'

watchForEarlyEnd()
