const { assign, create, getOwnPropertySymbols } = Object

/** So many pairs are looked at one by one, which covers most comparisons whole. */
const FEW = 100
/** Has no `__proto__` setter for a key of that name to call. */
const BARE = create(null)

/**
 * Finds symbol keys. Asking each object for them costs more than comparing it, so in a large value
 * the objects are poured into one, and only that one is asked, at the end.
 */
export class SymbolCheck {
  private count = 0
  private pool: object | undefined

  /** Whether one of two objects has a symbol key. Unless `exact`, a "no" holds only if `missedAny` says so. */
  mayHave(left: object, right: object, exact: boolean): boolean {
    if (exact || ++this.count <= FEW)
      return getOwnPropertySymbols(left).length + getOwnPropertySymbols(right).length > 0
    this.pool ??= create(BARE)
    assign(this.pool as object, left, right)
    return false
  }

  /** Whether any "no" was wrong. */
  missedAny(): boolean {
    return this.pool !== undefined && getOwnPropertySymbols(this.pool).length > 0
  }
}
