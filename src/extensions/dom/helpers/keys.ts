// The names of keys, and what their events say on a US keyboard.
import { misuse } from '../../../core/matchers.js'
import { print } from '../../../core/values.js'

/** A key, with the modifiers that are held down for it. */
export interface Stroke {
  key: string
  modifiers: string[]
}

const MODIFIERS = { Shift: 16, Control: 17, Alt: 18, Meta: 91 }
/** The keys that have a name, each with its `keyCode`, which older pages still read. */
const NAMED: Record<string, number> = {
  ...{ Backspace: 8, Tab: 9, Enter: 13, Escape: 27, PageUp: 33, PageDown: 34, End: 35, Home: 36 },
  ...{ ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40, Insert: 45, Delete: 46 },
  ...MODIFIERS,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
}
/** The keys that type something other than a letter: what they type without and with Shift. */
const SIGNS = [
  ...[...')!@#$%^&*('].map((sign, digit) => ({
    types: digit + sign,
    code: `Digit${digit}`,
    keyCode: 48 + digit,
  })),
  { types: ' ', code: 'Space', keyCode: 32 },
  { types: ';:', code: 'Semicolon', keyCode: 186 },
  { types: '=+', code: 'Equal', keyCode: 187 },
  { types: ',<', code: 'Comma', keyCode: 188 },
  { types: '-_', code: 'Minus', keyCode: 189 },
  { types: '.>', code: 'Period', keyCode: 190 },
  { types: '/?', code: 'Slash', keyCode: 191 },
  { types: '`~', code: 'Backquote', keyCode: 192 },
  { types: '[{', code: 'BracketLeft', keyCode: 219 },
  { types: '\\|', code: 'Backslash', keyCode: 220 },
  { types: ']}', code: 'BracketRight', keyCode: 221 },
  { types: '\'"', code: 'Quote', keyCode: 222 },
]
const SPELLINGS: Record<string, string> = { Space: ' ', '\n': 'Enter', '\r': 'Enter', '\t': 'Tab' }

/** Whether a key types itself. */
export function isCharacter(key: string): boolean {
  return [...key].length === 1
}

/** Reads a key such as `a`, `Enter` or `Control+Shift+z`. */
export function strokeOf(text: string): Stroke {
  const [, held = '', name = ''] = /^((?:(?:Shift|Control|Alt|Meta)\+)*)(.*)$/s.exec(text) ?? []
  const key = Object.hasOwn(SPELLINGS, name) ? (SPELLINGS[name] as string) : name
  if (!isCharacter(key) && !Object.hasOwn(NAMED, key)) {
    const names = Object.keys(NAMED).filter((known) => !/^F\d/.test(known))
    throw misuse(
      `press knows no key ${print(text)}: write one character, or Space, ${names.join(', ')} or F1 to F12. ` +
        "Modifiers come first, as in 'Shift+Tab'. For a text, use typeIn",
    )
  }
  const modifiers = held.split('+').filter(Boolean)
  if (!modifiers.includes('Shift') || !isCharacter(key)) return { key, modifiers }
  const shifted = SIGNS.find(({ types }) => types[0] === key)?.types.at(-1)
  return { key: shifted ?? key.replace(/[a-z]/, (letter) => letter.toUpperCase()), modifiers }
}

function codesOf(key: string): { code: string; keyCode: number } {
  if (/^[a-z]$/i.test(key))
    return { code: `Key${key.toUpperCase()}`, keyCode: key.toUpperCase().charCodeAt(0) }
  if (!isCharacter(key)) return { code: key in MODIFIERS ? `${key}Left` : key, keyCode: NAMED[key] ?? 0 }
  return SIGNS.find(({ types }) => types.includes(key)) ?? { code: '', keyCode: 0 }
}

/** The fields of a `keydown`, `keypress` or `keyup` event. */
export function keyEventInit(type: string, { key, modifiers }: Stroke): KeyboardEventInit {
  const { code, keyCode } = codesOf(key)
  // In a `keypress`, all the numbers are that of the character.
  const charCode = type !== 'keypress' ? 0 : isCharacter(key) ? (key.codePointAt(0) as number) : keyCode
  const needsShift = /^[A-Z]$/.test(key) || SIGNS.some(({ types }) => types[1] === key)
  return {
    key,
    code,
    charCode,
    keyCode: charCode || keyCode,
    which: charCode || keyCode,
    shiftKey: modifiers.includes('Shift') || needsShift,
    ctrlKey: modifiers.includes('Control'),
    altKey: modifiers.includes('Alt'),
    metaKey: modifiers.includes('Meta'),
  }
}
