import 'tapwright'

declare module 'tapwright' {
  interface Matchers<R> {
    /** Passes if no item of an array is less than the one before it. */
    toBeAscending(): R
  }
}
