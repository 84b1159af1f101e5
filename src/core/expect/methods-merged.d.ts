// A second declaration, which has the compiler merge the interface early. methods.d.ts says why.
declare module 'tapwright:internal/matchers' {
  interface Matchers<R> {}
}
