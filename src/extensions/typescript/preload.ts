// What the command gives to `node --require` for a file that needs the loader.
import { enableTypeScript } from './loader.js'

enableTypeScript(true)
