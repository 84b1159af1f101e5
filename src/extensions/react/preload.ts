// What `reactTestingPlugin` loads ahead of each test file. Files without JSX are spared the cost.
import '../../hosts/node/index.js'
import { readSettings } from './settings.js'

if (readSettings().shared || /\.[jt]sx$/i.test(process.argv[1] ?? '')) {
  const { React }: typeof import('./environment.js') = require('./environment.js')
  // Unless a tsconfig.json says otherwise, JSX compiles to `React.createElement`, with no import.
  Reflect.set(globalThis, 'React', Reflect.get(globalThis, 'React') ?? React)
}
