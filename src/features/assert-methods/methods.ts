import { host } from '../../core/host.js'

/** The methods of `node:assert`, or their strict forms. */
export function assertMethods(isStrict: boolean): object {
  const module = host.nodeAssert?.() as { strict: object }
  return isStrict ? module.strict : module
}
