/** The index of the first UTF-16 unit in which two texts differ. */
export function firstDifference(left: string, right: string): number {
  const BLOCK = 4096
  const common = Math.min(left.length, right.length)
  let index = 0
  while (index + BLOCK < common && left.slice(index, index + BLOCK) === right.slice(index, index + BLOCK)) {
    index += BLOCK
  }
  while (index < common && left[index] === right[index]) index++
  return index
}

/** Keeps about `limit` characters of `text`, around the index `focus`, and says what it left out. */
export function clip(text: string, limit: number, focus = 0): string {
  if (text.length <= limit) return text
  const start = wholeCharacter(text, Math.max(0, focus - Math.floor(limit / 2)))
  const end = wholeCharacter(text, start + limit)
  const gap = (count: number): string => (count > 0 ? `…(${count} characters clipped)…` : '')
  return gap(start) + text.slice(start, end) + gap(text.length - end)
}

/** Clips two texts to the same window around their first difference. */
export function clipBoth(left: string, right: string, limit: number): [string, string] {
  if (left.length <= limit && right.length <= limit) return [left, right]
  const focus = firstDifference(left, right)
  return [clip(left, limit, focus), clip(right, limit, focus)]
}

function wholeCharacter(text: string, index: number): number {
  return /[\udc00-\udfff]/.test(text.charAt(index)) && index > 0 ? index - 1 : index
}
