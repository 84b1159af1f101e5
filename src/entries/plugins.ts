import '../hosts/node/index.js'

export { coverage } from '../cli/plugins/coverage.js'
export { reactTestingPlugin } from '../cli/plugins/react.js'
export { createReporter } from '../cli/reporters/create.js'
export {
  type Config,
  defineConfig,
  definePlugin,
  type PluginContext,
  type Reporter,
  type RunnerPlugin,
} from '../features/config.js'
