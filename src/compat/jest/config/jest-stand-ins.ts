// Jest's defaults, and what configs take from Jest and ts-jest.
import { mergeConfig } from './merge.js'
import { escapePattern, type RawConfig } from './suite.js'

/** The defaults that bear on a verdict. */
export const JEST_DEFAULTS = {
  coveragePathIgnorePatterns: ['/node_modules/'],
  coverageReporters: ['json', 'text', 'lcov', 'clover'],
  moduleDirectories: ['node_modules'],
  moduleFileExtensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json', 'node'],
  moduleNameMapper: {},
  modulePathIgnorePatterns: [],
  roots: ['<rootDir>'],
  setupFiles: [],
  setupFilesAfterEnv: [],
  testMatch: ['**/__tests__/**/*.?([mc])[jt]s?(x)', '**/?(*.)+(spec|test).?([mc])[jt]s?(x)'],
  testPathIgnorePatterns: ['/node_modules/'],
  transformIgnorePatterns: ['/node_modules/', '\\.pnp\\.[^\\/]+$'],
}

/** ts-jest's presets have these in their names, in one spelling or another. */
function tsJestPreset(name: string, options: RawConfig = {}): RawConfig {
  const [hasJs, hasBabel, isEsm] = [/with-?ts/i, /with-?babel/i, /esm/i].map((word) => word.test(name))
  const transform = {
    ...(hasBabel && { '^.+\\.m?jsx?$': 'babel-jest' }),
    [hasJs ? '^.+\\.m?[tj]sx?$' : '^.+\\.m?tsx?$']: [
      'ts-jest',
      { ...options, ...(isEsm && { useESM: true }) },
    ],
  }
  const extensions = ['.ts', '.tsx', '.mts', ...(hasJs || hasBabel ? ['.jsx'] : [])]
  return isEsm ? { transform, extensionsToTreatAsEsm: extensions } : { transform }
}

/** The preset of this name, if it is one of ts-jest's. */
export function knownPreset(name: string): RawConfig | undefined {
  return /^ts-jest(?:\/|$)/.test(name) ? tsJestPreset(name) : undefined
}

function pathsToModuleNameMapper(
  paths: Record<string, string[]>,
  { prefix = '', useESM = false } = {},
): RawConfig {
  const start = prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/`
  const mapper: RawConfig = {}
  for (const [name, targets] of Object.entries(paths)) {
    const pattern = name.split('*').map(escapePattern).join('(.*)')
    const mapped = targets.map((target) => start + target.replaceAll('*', '$$1'))
    const value = mapped.length === 1 ? mapped[0] : mapped
    if (useESM && name.includes('*')) mapper[`^${pattern}\\.js$`] = value
    mapper[`^${pattern}$`] = value
  }
  return useESM ? { ...mapper, '^(\\.{1,2}/.*)\\.js$': '$1' } : mapper
}

const KINDS = ['Default', 'JsWithTs', 'JsWithBabel']
const creators = KINDS.flatMap((kind) =>
  ['', 'Esm', 'Legacy', 'EsmLegacy'].map((form) => `create${kind}${form}Preset`),
)
const presets = ['defaults', 'jsWithTs', 'jsWithBabel'].flatMap((name) => [name, `${name}ESM`])
const ofTsJest = {
  pathsToModuleNameMapper,
  ...Object.fromEntries(creators.map((name) => [name, (options?: RawConfig) => tsJestPreset(name, options)])),
}
const ofJest = { defineConfig: (config: unknown) => config, mergeConfig }
const withDefault = (exports: object): object => ({ ...exports, default: exports })

/** The exports of each package. */
export const JEST_STAND_INS: Record<string, object> = {
  jest: withDefault(ofJest),
  'jest-config': withDefault({ ...ofJest, defaults: JEST_DEFAULTS }),
  'ts-jest': withDefault(ofTsJest),
  'ts-jest/utils': withDefault(ofTsJest),
  'ts-jest/presets': withDefault(Object.fromEntries(presets.map((name) => [name, tsJestPreset(name)]))),
}
