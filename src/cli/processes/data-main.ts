// The program that runs a page, a JSON file or an exercise in a process of its own.
import { resolve } from 'node:path'
import { theRun } from '../../host/start.js'
import { loadTestFile } from '../load.js'

const path = resolve(process.argv[2] as string)
const run = theRun()
const file = { ...run.root.file }

void run.declareGroup({ name: '', file, site: undefined, limit: 0, body: () => loadTestFile(path) })
