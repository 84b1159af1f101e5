// The style sheets that `@import` brings in.
import { existsSync } from 'node:fs'
import { type Part, TokenType, withoutSpace } from '../../css/syntax.js'
import { localPath, type Resource } from '../../source.js'
import { type Inner, key } from '../happy-dom.js'
import { loadResource } from '../network/resources.js'
import { visitOf } from '../visit.js'
import { atRules } from './sheets.js'

/** What an `@import` rule leads to: a sheet, nothing if it cannot be had, or a promise until it has come. */
type Imported = Inner | null | Promise<void>

const imported = new WeakMap<object, Imported>()
/** For each imported sheet, the URLs of the sheets that lead to it, and then its own. */
const chains = new WeakMap<object, string[]>()

function urlOf(prelude: Part[]): string | undefined {
  const [first] = withoutSpace(prelude)
  return first?.type === TokenType.Function ? urlOf(first.children ?? []) : first?.value
}

function load(rule: Inner, sheet: Inner): Imported {
  const window = sheet[key.window]
  const visit = visitOf(sheet)
  const chain = chains.get(sheet) ?? [sheet.href ?? window.document.baseURI]
  const given = urlOf(atRules.get(rule)?.prelude ?? []) ?? ''
  const url = URL.canParse(given, chain.at(-1)) ? new URL(given, chain.at(-1)).href : undefined
  if (url === undefined || chain.includes(url) || !visit.loadsStyles) return null
  // Such as `@import "tailwindcss"`, which is meant for a bundler.
  const path = localPath(visit.source, url)
  if (path !== undefined && !existsSync(path) && !visit.owner.fetch) return null
  const toSheet = ({ text }: Resource): Inner => {
    const made = new window.CSSStyleSheet()
    made.replaceSync(text)
    chains.set(made, [...chain, url])
    return made
  }
  try {
    const found = loadResource(visit, { url, site: undefined, optional: true })
    if (!(found instanceof Promise)) return toSheet(found)
    return found
      .then(toSheet, () => null)
      .then((made) => {
        imported.set(rule, made)
        window.document[key.clearComputedStyleCache]()
      })
  } catch {
    return null
  }
}

/** What an `@import` rule of `sheet` leads to. The first call starts to load it. */
export function importOf(rule: Inner, sheet: Inner): Imported {
  if (!imported.has(rule)) imported.set(rule, load(rule, sheet))
  return imported.get(rule)
}

/** Loads what a sheet imports, at any depth. It returns a promise only if it has to wait. */
export function loadImports(sheet: Inner): Promise<unknown> | undefined {
  const waits = (sheet?.cssRules ?? [])
    .filter((rule: Inner) => atRules.get(rule)?.name === 'import')
    .flatMap((rule: Inner) => {
      const found = importOf(rule, sheet)
      return found instanceof Promise
        ? found.then(() => loadImports(imported.get(rule)))
        : (loadImports(found) ?? [])
    })
  return waits.length > 0 ? Promise.all(waits) : undefined
}
