// For the entry points of extensions: sets the host, and makes an early end of the program red.
import { watchForEarlyEnd } from './index.js'

watchForEarlyEnd()
