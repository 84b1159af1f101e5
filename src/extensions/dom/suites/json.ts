import { fileError } from '../../../support/text.js'

/** Parses a JSON file. An error has the file's name and line, which `JSON.parse` does not always give. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const { message } = error as Error
    const line = text.slice(0, positionOf(text, message)).split('\n').length
    const cause = message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/s, '')
    throw fileError(name, line, `this is not valid JSON: ${cause}`)
  }
}

function positionOf(text: string, message: string): number {
  const stated = /at position (\d+)(?: \(.*\))?$/.exec(message)?.[1]
  if (stated !== undefined) return Number(stated)
  // The shortest start of the text that has the unexpected token in it ends on that token.
  let [low, high] = [0, text.trimEnd().length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (hasUnexpectedToken(text.slice(0, middle + 1))) high = middle
    else low = middle + 1
  }
  return low
}

function hasUnexpectedToken(text: string): boolean {
  try {
    JSON.parse(text)
    return false
  } catch (error) {
    return (error as Error).message.startsWith('Unexpected token')
  }
}
