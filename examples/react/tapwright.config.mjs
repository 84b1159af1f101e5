// In this folder: npx tapwright
import { defineConfig, reactTestingPlugin } from 'tapwright/plugins'

export default defineConfig({
  plugins: [reactTestingPlugin({ metrics: { topN: 3 } })],
})
