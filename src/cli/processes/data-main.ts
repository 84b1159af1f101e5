// The program that runs a page, a JSON file or an exercise in a process of its own.
import '../../hosts/node/guard.js'
import { resolve } from 'node:path'
import { theRun } from '../../core/run.js'
import { loadTestFile } from '../files/load.js'

const path = resolve(process.argv[2] as string)
const run = theRun()
const file = { title: run.group.file.title, path }

void run.declareGroup({ name: '', file, site: undefined, limit: 0, body: () => loadTestFile(path) })
