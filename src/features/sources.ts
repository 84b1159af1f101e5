// What the package root asks of the loader. Every test loads this file, so the loader is only loaded at first use.
import { host } from '../core/host.js'

host.outlineOf = (path) => {
  const { outlineOf }: typeof import('../loader/outline.js') = host.load(() =>
    require('../loader/outline.js'),
  )
  return outlineOf(path)
}
