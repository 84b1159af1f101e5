import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, setupTestsFactory, test } from 'tapwright'

const { setupTests } = setupTestsFactory({
  folder: {
    async setup({ files }) {
      const path = await mkdtemp(join(tmpdir(), 'example-'))
      for (const name of files) await writeFile(join(path, name), '')
      return { output: path, teardown: () => rm(path, { recursive: true }) }
    },
  },
})

test('lists a folder', async (t) => {
  const { outputs, teardownTests } = await setupTests({ folder: { files: ['notes.txt'] } })
  t.teardown(teardownTests)
  await expect(readdir(outputs.folder.output)).resolves.toEqual(['notes.txt'])
})
