// Asks git which files have changed, for `--changed`.
import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { UsageError } from '../settings/usage.js'

/** What has changed. The paths are absolute. */
export interface Changes {
  changed: string[]
  /** The files that git follows, if it was asked. Of any other file it cannot tell whether it has changed. */
  tracked: Set<string> | undefined
}

function git(cwd: string, args: string[], failure?: string): string {
  const { error, status, stdout, stderr } = spawnSync('git', args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  })
  if (status === 0) return stdout
  throw new UsageError(
    `--changed ${error ? `needs git: ${error.message}` : (failure ?? `cannot ask git: ${stderr.trim()}`)}`,
  )
}

const namesIn = (list: string): string[] => list.split('\0').filter(Boolean)

/**
 * The files that differ from the last commit, or from where the branch left `since`. New files count, and a renamed
 * one under both names.
 */
export function changesIn(cwd: string, since: string | true): Changes {
  const top = resolve(
    cwd,
    git(cwd, ['rev-parse', '--show-cdup'], 'needs a git repository, and this folder is in none').trim(),
  )
  const added = namesIn(git(top, ['ls-files', '-z', '--others', '--exclude-standard']))
  const hasCommit = spawnSync('git', ['rev-parse', '--verify', '--quiet', 'HEAD'], { cwd: top }).status === 0
  const tracked = git(top, ['ls-files', '-z'])
  let changed = tracked
  if (since !== true || hasCommit) {
    const unknown = `found no commit that "${since}" and HEAD have in common. Check its spelling, and fetch enough history`
    const base =
      since === true ? 'HEAD' : git(top, ['merge-base', '--end-of-options', since, 'HEAD'], unknown).trim()
    changed = git(top, [
      'diff',
      '-z',
      '--name-only',
      '--no-renames',
      '--no-relative',
      '--no-ext-diff',
      base,
      '--',
    ])
  }
  // A project that does not ignore its packages has still not changed them.
  const names = [...namesIn(changed), ...added.filter((name) => !/(?:^|\/)node_modules(?:\/|$)/.test(name))]
  const pathOf = (name: string): string => resolve(top, name)
  return { changed: names.map(pathOf), tracked: new Set(namesIn(tracked).map(pathOf)) }
}
