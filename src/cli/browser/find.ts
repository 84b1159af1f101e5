import { accessSync, constants, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'
import { UsageError } from '../settings/usage.js'

const COMMANDS = [
  'google-chrome-stable',
  'google-chrome',
  'chromium',
  'chromium-browser',
  'chrome',
  'microsoft-edge-stable',
  'microsoft-edge',
  'msedge',
]
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge']
const WINDOWS_APPS = [
  'Google/Chrome/Application/chrome',
  'Chromium/Application/chrome',
  'Microsoft/Edge/Application/msedge',
]

const NONE_FOUND =
  '--browser found no Chrome, Chromium or Edge. Install one (on Debian: apt-get install chromium; anywhere: ' +
  'npx playwright-core install chromium), or name it with --browser=PATH'

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function onPath(command: string): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  const name = process.platform === 'win32' ? command.replace(/(?:\.exe)?$/i, '.exe') : command
  return folders.map((folder) => join(folder, name))
}

/** Where the installers of this platform put a browser without adding it to the PATH. */
function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    return ['/', homedir()].flatMap((home) =>
      MAC_APPS.map((app) => join(home, 'Applications', `${app}.app`, 'Contents', 'MacOS', app)),
    )
  }
  if (process.platform !== 'win32') return []
  const homes = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap(
    (name) => process.env[name] ?? [],
  )
  return WINDOWS_APPS.flatMap((app) => homes.map((home) => join(home, `${app}.exe`)))
}

/** The browser that `wanted` names, as a path or a command, or else the first one that is installed. */
export function findBrowser(wanted: string | boolean | undefined, playwrightsOwn: string): string {
  const isNamed = typeof wanted === 'string'
  const candidates = isNamed
    ? [resolve(wanted), ...onPath(wanted)]
    : [...COMMANDS.flatMap(onPath), ...usualPlaces(), playwrightsOwn]
  const found = candidates.find(isProgram)
  if (found !== undefined) return found
  throw new UsageError(
    isNamed ? `--browser=${wanted}: no such program. Give the path of Chrome, Chromium or Edge` : NONE_FOUND,
  )
}
