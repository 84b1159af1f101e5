// In this folder, run: npx tapwright
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { coverage, defineConfig, definePlugin } from 'tapwright/plugins'

/** Gives the tests a folder to write in, for as long as the run lasts. */
const scratchFolder = definePlugin({
  name: 'scratch folder',
  async setup() {
    process.env.SCRATCH = await mkdtemp(join(tmpdir(), 'cart-'))
  },
  async teardown() {
    await rm(process.env.SCRATCH, { recursive: true })
    console.log('removed the scratch folder')
  },
})

export default defineConfig({
  include: 'test',
  plugins: [scratchFolder, coverage({ requireFlag: true, checkCoverage: 100 })],
})
