// For `--import tapwright/dom/register`: a global DOM for code that expects one, and the matchers.
import '../../hosts/node/guard.js'
import './helpers/matchers.js'
import { installDom } from './global.js'

installDom()
