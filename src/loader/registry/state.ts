import { shared } from '../../core/host.js'
import type { Registry } from './registry.js'

/** The registry of a Jest or Vitest suite, if this process runs one. */
export const project = shared('project', () => ({ registry: undefined as Registry | undefined }))

/** Where the command runs all test files in its own process, those files and the modules of `--import`. */
export const sharedRun = shared('shared run', (): { files?: string[]; imports?: string[] } => ({}))
