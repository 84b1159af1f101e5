// Loads happy-dom, and lists all that this folder uses of it beyond its public interface. A version that lacks
// any of it is refused here, since a page would otherwise go wrong in ways that nobody could trace.
import { dirname, join } from 'node:path'
import { resolvePeer } from '../../../support/peer.js'

/** An object of happy-dom, seen with the internals that its types leave out. */
// biome-ignore lint/suspicious/noExplicitAny: those internals are keyed by symbols that are only known at run time
export type Inner = any

/** The symbols under which happy-dom keeps private state, by what we need them for. */
const SYMBOLS = {
  windows: ['destroy', 'dispatchError', 'localStorage', 'sessionStorage', 'setURL', 'window'],
  loading: [
    'isFirstWrite',
    'isFirstWriteAfterOpen',
    'readyState',
    'readyStateManager',
    'setupVMContext',
    'tagName',
  ],
  scripts: ['connectedToDocument', 'currentScript', 'disableEvaluation', 'onSetAttribute'],
  styles: ['clearCache', 'clearComputedStyleCache', 'sheet'],
  rules: ['cssParser', 'cssRules', 'cssText', 'parentRule', 'parentStyleSheet', 'selectorText'],
  events: ['currentTarget', 'dispatching', 'propertyEventListeners', 'proxy', 'target'],
  requests: ['bodyBuffer', 'buffer', 'contentType'],
  components: [
    'addIdentifierToWindow',
    'callbacks',
    'customElementReactionStack',
    'onCustomElementConnected',
    'registry',
    'shadowRoot',
  ],
  lists: [
    'elementArray',
    'illegalConstructor',
    'items',
    'ownerElement',
    'selectedness',
    'updateSelectedness',
  ],
} as const

/** The classes that happy-dom does not export, with their folders. */
const CLASSES = {
  BrowserFrameNavigator: 'browser/utilities',
  CSSComputedStyle: 'css/declaration/computed-style',
  CSSRuleParser: 'css/utilities',
  DOMTokenList: 'dom',
  ElementEventAttributeUtility: 'nodes/element',
  HTMLElementUtility: 'nodes/html-element',
  HTMLInputElementValueSanitizer: 'nodes/html-input-element',
  HTMLParser: 'html-parser',
  MediaQueryList: 'match-media',
  NodeList: 'nodes/node',
  RadioNodeList: 'nodes/html-form-element',
  ValidityState: 'validity-state',
  XMLHttpRequest: 'xml-http-request',
} as const

/** The private members of its parser that ours builds on. `patch` checks the members that it replaces. */
const PARSER_MEMBERS = [
  ...['parseEndOfStartTag', 'parsePlainText', 'parseRawTextElementContent'],
  ...['currentNode', 'markupRegExp', 'nextElement', 'readState', 'startTagIndex'],
]

type SymbolName = (typeof SYMBOLS)[keyof typeof SYMBOLS][number]

const entry = resolvePeer('happy-dom', 'A page', 'happy-dom@21')

/** happy-dom's exports. */
export const happy: Inner = require(entry)

/** The error for an internal of happy-dom that is not there. */
export function lacking(internal: string): Error {
  return new Error(
    `A page needs ${internal} of happy-dom, which the installed version lacks. ` +
      'Run: npm install --save-dev --save-exact happy-dom@21.0.4',
  )
}

function symbolOf(name: string): symbol {
  const symbol = happy.PropertySymbol?.[name]
  if (typeof symbol !== 'symbol') throw lacking(`the symbol ${name}`)
  return symbol
}

function classOf(name: string, folder: string): Inner {
  try {
    return require(join(dirname(entry), folder, `${name}.js`)).default
  } catch (cause) {
    throw Object.assign(lacking(`the class ${name}`), { cause })
  }
}

/** The keys of happy-dom's private properties. */
export const key = Object.fromEntries(
  Object.values(SYMBOLS).flatMap((names) => names.map((name) => [name, symbolOf(name)])),
) as Record<SymbolName, Inner>

/** happy-dom's private classes. */
export const unexported = Object.fromEntries(
  Object.entries(CLASSES).map(([name, folder]) => [name, classOf(name, folder)]),
) as Record<keyof typeof CLASSES, Inner>

const parser = new unexported.HTMLParser()
for (const name of PARSER_MEMBERS) if (!(name in parser)) throw lacking(`HTMLParser.${name}`)

/** An object as a page knows it. Forms and selects are proxies, whose methods run on the bare object behind. */
export function outerOf(object: Inner): Inner {
  return object[key.proxy] ?? object
}
