// For `--import tapwright/dom/register`: a global DOM for code that expects one, and the matchers.
import '../hosts/node/guard.js'
import '../extensions/dom/helpers/matchers.js'
import { installDom } from '../extensions/dom/global.js'

installDom()
