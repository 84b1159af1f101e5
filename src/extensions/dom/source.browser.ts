import type { Source } from './source.js'

/** A page from its HTML. */
export function inlineSource(html: string, url = `${location.origin}/`): Source {
  return { html, url, name: 'inline page' }
}

/** Fetches a page. The command serves the working directory as the root of the site. */
export async function readSource(file: string | URL, url?: string): Promise<Source> {
  const response = await fetch(new URL(file, location.origin))
  if (!response.ok) throw new Error(`${file}: no such file`)
  return { html: await response.text(), url: url ?? response.url, name: String(file) }
}
