// For `--import tapwright/dom/register`: a global DOM for code that expects one.
import { installDom } from './global.js'

installDom()

export {}
