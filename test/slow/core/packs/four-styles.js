// Declares the points for a table of matchers. Each entry has a value that passes (`yes`), one that fails (`no`),
// and the arguments. A function under `make` builds the entry afresh, for a matcher that changes its value,
// and one under `reset` runs before each check.
const { assert, expect, queue, test } = require('tapwright')

/** Every point is named by what it should be, so that a wrong verdict shows. */
module.exports = function inFourStyles(table) {
  for (const [name, entry] of Object.entries(table)) {
    for (const [side, negated] of [
      ['yes', false],
      ['no', true],
      ['no', false],
      ['yes', true],
    ]) {
      if (!(side in (entry.make?.() ?? entry))) continue
      const title = (style) =>
        `${(side === 'yes') !== negated ? 'green' : 'red'} ${style} ${negated ? '!' : ''}${name}`
      const call = (holder, args = []) => (negated ? holder.not : holder)[name](...args)
      const using = (check) => {
        const { args = [], [side]: value } = entry.make?.() ?? entry
        return check(value, args)
      }
      const reset = () => entry.reset && queue(entry.reset)
      reset()
      test(title('expect'), () => using((value, args) => call(expect(value), args)))
      reset()
      test(title('t'), (t) => using((value, args) => t(`${negated ? '!' : ''}${name}`, value, ...args)))
      // `assert` waits for a promise, and a pattern cannot wait at all.
      if (entry.isAsync) continue
      reset()
      test(title('nested'), () =>
        using((value, args) => expect({ value }).toEqual({ value: call(expect, args) })),
      )
      reset()
      using((value, args) =>
        call(
          assert(title('assert'), () => value),
          args,
        ),
      )
    }
  }
}
