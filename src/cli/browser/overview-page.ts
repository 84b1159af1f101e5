// The HTML of the page that `--headed` shows.
import { createColors } from 'picocolors'
import { countOf, escapeControls } from '../../core/values.js'
import type { FileResult, ReportedPoint } from '../../features/config.js'
import { failureLines, fullName } from '../reporters/failure.js'
import { type Colours, duration } from '../reporters/style.js'

/** What is known of one file so far. */
export interface OverviewEntry {
  name: string
  /** Its points and the lines that it logged, in order. */
  items: (ReportedPoint | string)[]
  result?: FileResult
  /** Whether it runs in the browser, and so can be opened there. */
  canOpen: boolean
}

type Outcome = 'failed' | 'passed' | 'skipped'

const OUTCOMES: Outcome[] = ['failed', 'passed', 'skipped']
const COLUMNS = 120

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif;
  --failed: light-dark(#c62828, #ff8a80); --passed: light-dark(#1b7a3a, #7ddc96);
  --skipped: light-dark(#946200, #f0c35c); --dim: light-dark(#667085, #98a2b3); --line: light-dark(#e2e5ea, #333a45);
  --page: light-dark(#f6f7f9, #14171c); background: var(--page); color: light-dark(#1d2433, #e6e9ef) }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1.25rem }
h1 { margin: 0; font-size: 1.6rem } h1 span + span::before { content: ', '; color: var(--dim) }
header p { margin: .25rem 0 1rem; color: var(--dim) }
.bar { display: flex; gap: 2px; height: 6px; margin-bottom: 1.5rem } .bar i { background: currentColor; border-radius: 3px; min-width: 6px }
details { margin: .5rem 0; border: 1px solid var(--line); border-radius: 8px; background: light-dark(#fff, #1c2027) }
summary { display: flex; gap: .75rem; align-items: center; min-height: 1.75rem; padding: .5rem .9rem; cursor: pointer }
summary b { flex: 1; overflow-wrap: anywhere; font-weight: 600 } small, .dim, .waiting { color: var(--dim) }
button { padding: .15rem .7rem; border: 1px solid var(--line); border-radius: 6px; background: var(--page); color: inherit; font: inherit; font-size: .85rem; cursor: pointer }
ul { margin: 0; padding: .5rem .9rem .6rem 2.6rem; border-top: 1px solid var(--line); list-style: none }
li { overflow-wrap: anywhere } pre, .log { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap }
pre { margin: .35rem 0 .6rem 1.4rem; padding: .7rem .9rem; border-radius: 6px; background: var(--page) }
.log { margin-left: 1.4rem; color: var(--dim) } .mark { display: inline-block; width: 1rem; margin-right: .4rem } summary .mark { margin: 0 }
.failed { color: var(--failed) } .passed { color: var(--passed) } .skipped { color: var(--skipped) }`

const SCRIPT = `addEventListener('click', (event) => {
  const { file } = event.target.dataset
  if (file === undefined) return
  event.preventDefault()
  fetch('/open?file=' + file)
})`

const MARKS = { failed: '✕', passed: '✓', skipped: '–', waiting: '…' }
const mark = (state: keyof typeof MARKS): string =>
  `<span class="mark ${state}" role="img" aria-label="${state}">${MARKS[state]}</span>`

const text = (raw: string): string => raw.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`)

// Colours for the terminal's layout of a failure. Each is marked with control characters, which that layout has
// taken out of all users' text, and becomes an element once the text is escaped.
const TINTS = { red: 'failed', green: 'passed', dim: 'dim', cyan: 'dim', yellow: 'skipped', bold: '' }
const [OPEN, NAMED, CLOSE] = ['\x01', '\x02', '\x03'] as const
const paint: Colours = createColors(false)
for (const [colour, name] of Object.entries(TINTS))
  Reflect.set(paint, colour, (part: string) => OPEN + name + NAMED + part + CLOSE)

function outcomeOf({ diagnostic, skip }: ReportedPoint): Outcome {
  return diagnostic ? 'failed' : skip === undefined ? 'passed' : 'skipped'
}

/** The outcomes that occur among these items, worst first, with their numbers. */
function countsOf(items: OverviewEntry['items']): [Outcome, number][] {
  const outcomes = items.flatMap((item) => (typeof item === 'string' ? [] : outcomeOf(item)))
  return OUTCOMES.map((outcome): [Outcome, number] => [
    outcome,
    outcomes.filter((one) => one === outcome).length,
  ]).filter(([, count]) => count > 0)
}

function itemHtml(item: ReportedPoint | string): string {
  if (typeof item === 'string') return `<li class="log">${text(escapeControls(item))}`
  const reason = item.skip ? ` <small>${text(escapeControls(item.skip))}</small>` : ''
  const title = `<li>${mark(outcomeOf(item))}${text(fullName(item))}${reason}`
  // Without the name and the blank line below it, and without the indent.
  const lines = item.diagnostic ? failureLines(item, item.diagnostic, COLUMNS, paint).slice(2) : []
  if (lines.length === 0) return title
  const details = text(lines.map((line) => line.slice(2)).join('\n'))
  return `${title}<pre>${details.replaceAll(OPEN, '<span class="').replaceAll(NAMED, '">').replaceAll(CLOSE, '</span>')}</pre>`
}

function fileHtml({ name, items, result, canOpen }: OverviewEntry, index: number): string {
  const counts = countsOf(items)
  const worst = counts[0]?.[0] ?? 'skipped'
  const state = result || worst === 'failed' ? worst : 'waiting'
  const facts = counts.map(([outcome, count]) => `${count} ${outcome}`)
  if (result) facts.push(duration(result.durationMs))
  const button = canOpen
    ? `<button data-file="${index}" title="Run this file in a window of its own, for the developer tools">Open</button>`
    : ''
  return `<details${state === 'failed' ? ' open' : ''}><summary>${mark(state)}<b>${text(escapeControls(name))}</b>
<small>${facts.join(' · ')}</small>${button}</summary><ul>${items.map(itemHtml).join('')}</ul></details>`
}

/** The contents of the page's body. `own` has the points that belong to no file. */
export function overviewBody(
  files: OverviewEntry[],
  own: OverviewEntry,
  durationMs: number | undefined,
): string {
  const all = own.items.length > 0 ? [...files, own] : files
  const counts = countsOf(all.flatMap(({ items }) => items))
  const headline = counts.map(([outcome, count]) => `<span class="${outcome}">${count} ${outcome}</span>`)
  const total = countOf(files.length, 'file')
  const progress =
    durationMs === undefined
      ? `Running: ${files.filter(({ result }) => result).length} of ${total} done.`
      : `${total} in ${duration(durationMs)}. Open one to debug it. Close this window to end the command.`
  const bar = counts.map(([outcome, count]) => `<i class="${outcome}" style="flex: ${count}"></i>`)
  return `<header><h1>${headline.join('') || 'Tapwright'}</h1><p>${progress}</p></header>
<div class="bar">${bar.join('')}</div><main>${all.map(fileHtml).join('')}</main>`
}

/** The whole page. */
export function overviewPage(body: string): string {
  return `<!DOCTYPE html><html lang="en"><title>Tapwright</title><style>${STYLE}</style><script>${SCRIPT}</script>
<body>${body}</body></html>`
}
