import type { Browser, BrowserType } from 'playwright-core'
import { stripColours } from '../../core/values.js'
import { warn } from '../../hosts/node/output/output.js'

/** A browser calls home for many reasons of its own. With these it does less of that, and reaches nobody. */
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
]

/** Starts the browser at `path`. It is steered through a pipe, and so ends with the command however that ends. */
export async function launch(chromium: BrowserType, path: string, headed: boolean): Promise<Browser> {
  const start = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({
      executablePath: path,
      headless: !headed,
      args: headed ? OFFLINE : [...OFFLINE, '--disable-gpu'],
      chromiumSandbox,
      // The command ends its report first.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    })
  // The sandbox refuses to run as root, and many containers forbid it what it needs.
  if (process.getuid?.() === 0) return start(false)
  try {
    return await start(true)
  } catch (error) {
    if (!/sandboxing failed|no usable sandbox|move to new namespace/i.test(String(error))) throw error
    warn("the browser's sandbox does not work on this machine, so it runs without")
    return start(false)
  }
}

/** Why a browser did not start, without Playwright's long log. */
export function launchProblem(error: unknown): string {
  const text = stripColours(String(Object(error).message ?? error))
  if (/without having a XServer|Missing X server/.test(text))
    return '--headed needs a display. Leave it out, or run the command under xvfb-run'
  const said = new Set(Array.from(text.matchAll(/\[err\] (.*)/g), ([, line]) => line))
  const code = /exitCode=(\d+)/.exec(text)?.[1]
  const first = code
    ? `it exited with code ${code}`
    : text.split('\n')[0]?.replace(/^browserType\.launch: /, '')
  return [first, ...[...said].slice(-5)].join('\n')
}
