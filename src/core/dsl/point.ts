// The points that an extension queues for the parts of an exercise.
import { theRun } from '../run/current.js'
import type { Task } from '../run/interface.js'
import type { Site } from '../sites.js'

/** Queues one point. It has no time limit: a body that can hang must keep its own. */
export function queuePoint(
  name: string,
  site: Site | undefined,
  body: (task: Task) => unknown,
): Promise<void> {
  return theRun().declare({ kind: 'test', name, site, limit: 0, body }) as Promise<void>
}

/** Queues a failing point for an error in how an exercise is written. */
export function queueMistake(name: string, value: unknown, site: Site | undefined): Promise<void> {
  return queuePoint(name, site, (task) => task.fail({ thrown: { value } }))
}
