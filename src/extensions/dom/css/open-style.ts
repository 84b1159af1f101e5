/** The values that a property may have, where an emulator cannot tell which. `undefined` stands for any value. */
export interface OpenStyle {
  values: (string | undefined)[]
  /** What it depends on. */
  cause: string
}

/** The key under which our emulator's documents have a function that gives an `OpenStyle`, if there is one. */
export const OPEN_STYLE = Symbol.for('tapwright.openStyle')
