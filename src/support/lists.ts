/** A setting that may be one item or a list, as a new list. */
export function listOf<Item>(value: Item | Item[] | undefined | null): Item[] {
  return value === undefined || value === null ? [] : ([value].flat() as Item[])
}
