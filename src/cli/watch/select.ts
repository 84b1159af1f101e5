// Narrows a run down to the files that changes may bear on.
import { writeFileSync } from 'node:fs'
import { type CommonGround, Dependencies } from './affected.js'

/** What `--watch` tells a run. The paths are absolute. */
export interface WatchNews {
  /** Unset when all files are to run. */
  changed?: string[] | undefined
  /** The file in which the run lists all that its tests depend on, so that it can be watched wherever it lies. */
  reply: string | undefined
}

/** The files to run, of all that there are. `fromGit` is what `--changed` has found. */
export function selectFiles(
  files: string[],
  ground: CommonGround,
  news: WatchNews | undefined,
  fromGit: string[] | undefined,
  pathOf?: (file: string) => string,
): string[] {
  const dependencies = new Dependencies(files, ground, pathOf)
  if (news?.reply) writeFileSync(news.reply, JSON.stringify(dependencies.all()))
  const changed = news?.changed ?? fromGit
  return changed ? dependencies.affectedBy(changed) : files
}
