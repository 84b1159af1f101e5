// `node --import tapwright/register test.ts` runs a TypeScript test file without the command.
import { isMainThread } from 'node:worker_threads'
import { watchForEarlyEnd } from '../hosts/node/index.js'
import { enableTypeScript } from '../loader/hooks/install.js'

// A file that does not compile never gets to import the library, and a pipe must still show a failure. The
// workers and forks of a test inherit the flag, but they are no test files.
if (isMainThread && !process.send) watchForEarlyEnd()
enableTypeScript()
