import { watchForEarlyEnd } from '../hosts/node/index.js'

export * from '../features/api.js'

watchForEarlyEnd()
