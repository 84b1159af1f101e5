// For `--import tapwright/jest/register`: runs the files of a Jest or Vitest suite as they are.
import { register } from '../compat/jest/register.js'

register((dom) => {
  const { installDom }: typeof import('../extensions/dom/global.js') = require('../extensions/dom/global.js')
  installDom(dom)
})
