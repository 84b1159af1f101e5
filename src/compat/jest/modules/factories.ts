// What comes of a mock's factory: its exports, or its error.
import { misuse } from '../../../core/matchers.js'
import { isObject, print } from '../../../core/values.js'
import { behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'

/** What a factory has given, as an ES module. In Vitest it is an error to read an export that it lacks. */
export function asModule(exports: unknown, specifier: string, flavour: Flavour): object {
  if (!isObject(exports) || Array.isArray(exports))
    throw misuse(
      `the factory for ${print(specifier)} must give an object of exports, such as { default: value }, but gave ${print(exports)}`,
    )
  return new Proxy(exports, {
    get(target, key) {
      if (key === Symbol.toStringTag) return 'Module'
      if (
        key in target ||
        typeof key === 'symbol' ||
        key === 'then' ||
        key === '__esModule' ||
        !behaviourOf(flavour).mocksAreModules
      )
        return target[key]
      throw new Error(
        `the mock of ${print(specifier)} has no export ${print(key)}: return it from the factory, or spread what importOriginal() gives`,
      )
    },
  })
}

/** Says why a variable of the test file had no value yet when a factory read it. V8 has no code for that error. */
export function withHoistingAdvice(error: unknown, specifier: string, flavour: Flavour): unknown {
  if (!(error instanceof ReferenceError) || !error.message.endsWith('before initialization')) return error
  const instead = behaviourOf(flavour).mocksAreModules
    ? 'Make the value in vi.hoisted, or import it inside the factory'
    : 'Make the value or require it inside the factory'
  const message = `${error.message}: the mock of ${print(specifier)} is hoisted, so its factory ran before that line. ${instead}`
  return Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message })
}
