// The library as the globals of a *.test.html file, on happy-dom and in a browser.

const DECLARERS = ['assert', 'describe', 'it', 'test']
/** The globals that stay ours beside an element with that id. Any other, such as `press`, is left to the element. */
export const RESERVED =
  `Expect Expectation afterAll afterEach assert beforeAll beforeEach check click defineConfig describe expect
  fillIn findElement findElements findInput format header it navigate objectHaving oneOf queue setupTestsFactory test
  uncheck valueOfType waitFor waitForPromises waitForRender`.split(/\s+/)

/** Why a page may have declared no test. `read` gives what a name means to the page's scripts. */
export function whyNoTest(library: object, read: (name: string) => unknown): string {
  const hidden = DECLARERS.find((name) => read(name) !== Reflect.get(library, name))
  return hidden
    ? `the page has its own "${hidden}", which hides Tapwright's: give it another name`
    : 'no script called test, it or assert while the page loaded'
}
