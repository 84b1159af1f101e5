import { withSlashes } from '../../../support/files.js'
/** The environments that there are here. `fixed-jsdom` is Jest's jsdom with Node's `fetch` and its kin. */
export type EnvironmentKind = 'node' | 'jsdom' | 'fixed-jsdom' | 'happy-dom'

const KINDS: Record<string, EnvironmentKind> = {
  node: 'node',
  jsdom: 'jsdom',
  'happy-dom': 'happy-dom',
  'jest-environment-node': 'node',
  'jest-environment-jsdom': 'jsdom',
  'jest-fixed-jsdom': 'fixed-jsdom',
  '@happy-dom/jest-environment': 'happy-dom',
}

/** The package that a config means, where it may have given the path of a file in it. */
export function packageIn(name: string): string {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(withSlashes(name))?.[1] ?? name
}

/** What an environment of this name is here, if it is known. */
export function environmentKindOf(name: string): EnvironmentKind | undefined {
  return Object.hasOwn(KINDS, packageIn(name)) ? KINDS[packageIn(name)] : undefined
}

/** The known environment that one of a project's own is most likely made from. */
export function nearestEnvironment(name: string): EnvironmentKind {
  return environmentKindOf(name) ?? (/happy/i.test(name) ? 'happy-dom' : /dom/i.test(name) ? 'jsdom' : 'node')
}
