// Gets the output of the project's transformer from the command.
import { kept } from '../../../core/host.js'
import { process } from '../../../hosts/node/real.js'
import type { MappedCode } from '../../../loader/compile/code.js'
import { readFileSync } from '../../../loader/disk.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { noteUse } from '../../../support/uses.js'
import { askCommand, here, type TransformKey, type TransformRequest } from './questions.js'

const keys = kept('keys of transformers', () => new Map<string, TransformKey & { bytes: string }>())

/** The way to transform one file. `env` has the variables as they were before any test could change them. */
export function transformOf(request: TransformRequest, env: NodeJS.ProcessEnv): CompileOptions['transform'] {
  function ask(about: 'key' | 'output'): unknown {
    if (!here.answer) return askCommand({ about, ...request })
    const ofTest = process.env
    process.env = env
    try {
      return here.answer({ about, ...request })
    } finally {
      process.env = ofTest
    }
  }
  function keyOf(): string {
    const [name, bytes] = [`${request.transformer} ${request.file}`, readFileSync(request.file, 'latin1')]
    if (keys.get(name)?.bytes !== bytes) keys.set(name, { ...(ask('key') as TransformKey), bytes })
    const { key, files } = keys.get(name) as TransformKey
    files.forEach(noteUse)
    return key
  }
  return { isWhole: true, keyOf, run: () => ask('output') as MappedCode }
}
