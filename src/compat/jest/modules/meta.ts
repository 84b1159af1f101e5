// What Vite adds to `import.meta`.

/** What `import.meta.env` has beside the variables of the process. */
const VITE_VARIABLES = { MODE: 'test', DEV: true, PROD: false, SSR: true, BASE_URL: '/' }

function read(key: string | symbol): unknown {
  const [text, usual] = [process.env[key as string], Reflect.get(VITE_VARIABLES, key)]
  if (text === undefined) return usual
  return typeof usual === 'boolean' ? text !== '' : text
}

function write(key: string | symbol, value: unknown): boolean {
  const isSwitch = typeof Reflect.get(VITE_VARIABLES, key) === 'boolean'
  return Reflect.set(process.env, key, isSwitch ? (value ? '1' : '') : value)
}

/** `import.meta.env`, which is the variables of the process over those of Vite. */
export function viteEnvironment(): object {
  const has = (key: string | symbol): boolean =>
    Object.hasOwn(VITE_VARIABLES, key) || Object.hasOwn(process.env, key)
  return new Proxy(
    {},
    {
      get: (_, key) => read(key),
      set: (_, key, value) => write(key, value),
      defineProperty: (_, key, { value }) => write(key, value),
      deleteProperty: (_, key) => Reflect.deleteProperty(process.env, key),
      has: (_, key) => has(key),
      ownKeys: () => Object.keys({ ...VITE_VARIABLES, ...process.env }),
      getOwnPropertyDescriptor: (_, key) =>
        has(key) ? { value: read(key), writable: true, enumerable: true, configurable: true } : undefined,
    },
  )
}
