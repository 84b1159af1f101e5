// A test process's side of the project's Vite. Each module is fetched before it runs, with the ids of its imports.

import type { Work } from '../../../loader/link/work.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { splitSuffix } from '../../../loader/resolve/paths.js'
import { type RequestKind, Resolver } from '../../../loader/resolve/resolver.js'
import { noteUse } from '../../../support/uses.js'
import { askCommand, type CommandQuestion, here, VIRTUAL, type ViteModule } from './questions.js'

/** Finds and fetches the modules of one project. `usual` finds what Vite leaves to Node. */
export class ViteClient extends Resolver {
  private readonly modules = new Map<string, ViteModule>()
  /** For each file that came from Vite, the ids of the specifiers in it. */
  private readonly ids = new Map<string, Record<string, string | undefined>>()

  constructor(
    private readonly usual: Resolver,
    private readonly target: { server: number; isWeb: boolean },
  ) {
    super()
  }

  override resolve(
    specifier: string,
    importer: string,
    kind: RequestKind,
    isImport = kind === 'import',
  ): string {
    // A plugin may write the id of a virtual module itself.
    if (specifier.startsWith('\0')) return VIRTUAL + encodeURIComponent(specifier)
    const ids = isImport ? this.ids.get(importer) : undefined
    // The command cannot wait for itself, so in its own process a computed specifier is found by the usual rules.
    if (ids && !(specifier in ids) && !here.answer)
      ids[specifier] = askCommand({ about: 'specifier', specifier, importer, ...this.target }) as string
    return ids?.[specifier] ?? this.usual.resolve(specifier, importer, kind, isImport)
  }

  has(id: string): boolean {
    return this.modules.has(id)
  }

  *fetch(id: string): Work<void> {
    const question: CommandQuestion = { about: 'module', id, ...this.target }
    const module: ViteModule = here.answer
      ? yield Promise.resolve(here.answer(question))
      : askCommand(question)
    this.modules.set(id, module)
    for (const file of module.files) noteUse(file)
    // The parts of a file such as `a.vue?type=script` run under the name of the file.
    for (const file of new Set([id, id.startsWith(VIRTUAL) ? id : splitSuffix(id)[0]]))
      this.ids.set(file, Object.assign(this.ids.get(file) ?? Object.create(null), module.ids))
  }

  /** How a module is compiled that has been fetched. */
  optionsOf(id: string): CompileOptions {
    const { code, map } = this.modules.get(id) as ViteModule
    return {
      isStrict: true,
      transform: { isWhole: true, keyOf: () => code + map, run: () => ({ code, map }) },
    }
  }
}
