// Tests and hooks that some tool refuses, or runs in a way of its own. They use the globals.
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
const fail = (message) => () => {
  throw new Error(message)
}

test('declares a hook', () => {
  beforeAll(() => {})
})
test('declares a test', () => {
  test('never runs', fail('ran'))
})
test('returns a number', () => 5)
test('returns a number in a promise', async () => 5)
test('sets the exit code', () => {
  process.exitCode = 1
})
test('fails again after its time limit', () => pause(40).then(fail('late')), 1)
test('waits for that', () => pause(80))

describe('hooks that fail too', () => {
  afterEach(fail('first hook'))
  afterEach(fail('second hook'))
  test('fails with its hooks', fail('test'))
})

describe('a beforeAll that fails', () => {
  beforeAll(fail('no database'))
  test('is not run', () => {})
  describe('further in', () => test('is not run either', () => {}))
})

describe('a check in afterEach', () => {
  afterEach(() => expect(1).toBe(1))
  test('asks for any check, and makes none', () => expect.hasAssertions())
  test('asks for one check, and makes it', () => {
    expect.assertions(1)
    expect(1).toBe(1)
  })
})

describe('promise reactions', () => {
  let isReady = false
  beforeEach(() => {
    Promise.resolve().then(() => {
      isReady = true
    })
  })
  test('run between a hook and its test', () => expect(isReady).toBe(true))
})
