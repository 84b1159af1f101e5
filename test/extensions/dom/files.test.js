const http = require('node:http')
const test = require('tape')
const { ROOT, isGreen, node } = require('../../support/programs.js')
const { MAIN, tapwright } = require('../../cli/support.js')
const { failsWith, sharedRun } = require('./support.js')

const share = sharedRun()
const suite = (html, tests) => JSON.stringify({ html, tests }, null, 2)
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

test('the examples, in one process', async (t) => {
  const run = await node([MAIN, 'examples/dom', '--strict-checks', '--isolation', 'none'], { cwd: ROOT })
  isGreen(t, run)
  t.equal(run.points.length, 6, 'all their tests run')
})

{
  const results = share({
    'app.js': 'function add(a, b) { return a + b }',
    'test/a.test.html': `<div id=test></div><script src=../app.js></script><script>
      let loaded = false
      onload = () => { loaded = true; setInterval(() => {}, 5) }
      assert('waits for load', () => loaded).equals(true)
      assert('values of the page', () => ({ sum: [add(1, 2)], at: new Date(0) })).equals({ sum: [3], at: new Date(0) })
      describe('group', () => {
        afterAll(() => console.log(document.querySelector('div').id))
        test('helpers', async () => {
          page.stubConfirm(true); navigate('/next'); setTimeout(() => document.body.append(String(confirm('a'))), 5)
          await waitForRender()
          expect([document.body.lastChild.data, page.confirms, location.pathname]).toEqual(['true', ['a'], '/next'])
        })
        test('wrong', () => {
          expect(add(1, 1)).toBe(3)
        })
      })
      assert('thrown', () => null.x).fails(TypeError)
      </script><script type=module>await new Promise((resolve) => setTimeout(resolve, 50)); test('late', () => {})</script>`,
  })

  test('an HTML file', async (t) => {
    const run = await results()
    const passes = ['waits for load', 'values of the page', 'helpers'].map((name) => `ok ${name}`)
    t.deepEqual(run.lines, [...passes, 'not ok wrong', 'ok thrown', 'ok late'])
    failsWith(t, run, 'wrong', /expected 3, got 2|to be 3/, /test\/a.test.html:14:/)
    t.deepEqual([run.logs, run.stderr], [['test'], ''], 'hooks have the page, and the run ends')
  })
}

{
  const html = `<title>old</title><p id=p class=on>0</p><input type=checkbox checked><form><button>Go</button></form>
    <script>
      const p = document.querySelector('p'); let clicks = 0; var last
      window.loads = (window.loads || 0) + 1
      document.title = 'new'
      alert('loading')
      document.addEventListener('DOMContentLoaded', () => p.addEventListener('click', () => { last = p.innerHTML = ++clicks }))
      document.addEventListener('ask', () => alert(confirm('Sure?') + ' ' + prompt('Name?')))
      window.data = { list: [1, 'a'], count: 1, text: 'a' }
    </script>`
  const tests = `
    const context2 = context, expect = chai.expect
    it('starts with what the page said', () => { _shiftAlertMessage_().should.equal('loading') })
    it('documents', () => {
      [document.title, _originalDocument_.title, oldDocument.title].should.eql(['new', 'old', 'old'])
      WAIT_FOR_TIMEOUT.should.equal(50)
    })
    it('should on what comes from the page', () => {
      const { data } = window
      data.list.should.eql([1, 'a']); data.list.should.be.an('array').with.lengthOf(2)
      data.count.should.equal(1); data.text.should.equal('a'); data.should.have.property('text')
      should.not.exist(document.querySelector('h1'))
    })
    it('chai-dom', () => {
      document.querySelector('p').should.have.class('on').and.have.text('0').and.be.displayed.and.have.attr('id', 'p')
      document.querySelectorAll('p').should.have.length(1).and.have.text(['0'])
      const form = document.forms[0]
      form.should.equal(form); form.children.should.have.length(1); form.should.have.descendants('button').and.have.text('Go')
      ;[...document.querySelector('p').classList].should.eql(['on']); document.querySelector('p').classList.should.have.property('0', 'on')
      document.querySelector('input').should.be.checked
      document.querySelector('form').should.contain('button')
    })
    it('resets', () => {
      _dispatch_('click', document.querySelector('p')); _dispatch_('click', document.querySelector('button'))
      _resetDocument_()
      expect(window.last).to.equal(undefined)
      _dispatch_('click', document.querySelector('p'))
      ;[document.querySelector('p').innerHTML, window.loads, _alert_messages_].should.eql(['1', 2, ['loading']])
    })
    context('dialogs', () => {
      beforeEach(() => { _resetAll_(); _shiftAlertMessage_().should.equal('loading') })
      it('old names', () => {
        _confirm_response_ = true; global._prompt_response_ = 'Ada'
        _dispatch_('ask'); _dispatch_('ask')
        ;[_last_alert_message_, _last_confirm_message_, _last_prompt_message_].should.eql(['true Ada', 'Sure?', 'Name?'])
        ;[_alert_messages_, _confirm_messages_.length, _prompt_messages_.length].should.eql([['true Ada', 'true Ada'], 2, 2])
      })
      it('stubs', () => {
        _stubConfirmResponse_(false); _stubConfirmResponse_(true); _stubPromptResponse_('a'); _stubPromptResponse_('')
        _dispatch_('ask'); _dispatch_('ask')
        ;[_shiftAlertMessage_(), _shiftAlertMessage_(), _shiftAlertMessage_()].should.eql(['false a', 'true ', undefined])
        ;[_shiftConfirmMessage_(), _shiftPromptMessage_()].should.eql(['Sure?', 'Name?'])
        ;[_alertMessagesCount_(), _confirmMessagesCount_(), _promptMessagesCount_()].should.eql([0, 1, 1])
        _resetUserInteractions_()
        _promptMessagesCount_().should.equal(0)
      })
    })`
  const after = `const { assert } = require('tapwright'); assert(() => typeof document + typeof _nock_).equals('undefinedundefined')`
  const results = share({ 'suite.test.json': suite(html, tests), 'z.test.js': after })

  test('a run-dom-tests file', async (t) => {
    const run = await results()
    t.deepEqual(run.failures, [])
    t.equal(run.points.length, 8, 'all tests run, and the globals do not outlive the file')
  })
}

{
  const tests = `const log = []
    const note = (text) => function () { log.push(text) }
    describe('outer', function () {
      describe('inner', () => {
        it('second', function () { log.push('second ' + this.shared) })
        beforeEach('named', note('inner each')); afterEach(note('inner after each')); after(note('inner after'))
      })
      it('first', note('first'))
      before(function (done) { this.shared = 1; setTimeout(done, 5) })
      beforeEach(function () { log.push('each ' + this.currentTest.title) }); afterEach(note('after each'))
    })
    after(() => console.log(log.join()))
    describe('others', function () {
      it('pending'); xit('crossed', boom); it('gives up', function () { this.skip() })
      it('chai', () => {
        [1].should.eql([2]) })
      it('done with error', (done) => done(new Error('passed')))
      it('twice', (done) => { done(); done() })
      it('never', (done) => {})
      it('rejects', async () => boom())
      it('slow', function (done) { this.timeout(10); setTimeout(String, 100) })
      it('action', (done) => _wait_for_(() => true, () => { boom(); done() }))
      it('no done', () => { _waitFor_(() => true, boom) })
      it('condition', (done) => _waitFor_(() => false, done)).timeout(80)
      describe('limited', () => { it('chained', (done) => { setTimeout(String, 100) }) }).timeout(10)
      describe('skipped', () => { before(function () { this.skip() }); it('in a skipped suite', boom) })
      describe('hook', () => { beforeEach(function (done) { this.timeout(10); setTimeout(String, 100) }); it('hooked', boom) })
    })
    function boom() { throw new Error('boom') }`
  const results = share({ 'a.test.json': suite('', tests) })

  test("mocha's order and its failures", async (t) => {
    const run = await results()
    const order =
      'each first,first,after each,each second,inner each,second 1,inner after each,after each,inner after'
    t.deepEqual(run.logs, [order], 'hooks and tests run as in mocha')
    t.deepEqual(run.headings.slice(1, 3), ['outer', 'outer > inner'], 'suites are headings')
    const skips = ['pending', 'crossed', 'gives up', 'in a skipped suite'].map((name) => `skip ${name}`)
    t.deepEqual(
      run.lines.filter((line) => !line.startsWith('not')),
      ['ok first', 'ok second', ...skips],
    )
    failsWith(t, run, 'chai', /to deeply equal/, /a.test.json#tests:16:/)
    failsWith(t, run, 'done with error', /passed/)
    failsWith(t, run, 'twice', /called twice/)
    failsWith(t, run, 'never', /done\(\) was never called/)
    for (const name of ['rejects', 'action', 'no done']) failsWith(t, run, name, /boom/)
    for (const name of ['slow', 'chained']) failsWith(t, run, name, /timed out after 10 ms/)
    failsWith(t, run, 'condition', /80 ms: the condition of _waitFor_ never held/)
    failsWith(t, run, 'hooked (beforeEach hook)', /timed out after 10 ms/)
  })
}

test('nock answers a run-dom-tests page, and nothing else does', async (t) => {
  let connections = 0
  const server = http.createServer((_, response) => response.end()).on('connection', () => connections++)
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  t.teardown(() => server.close())
  const origin = `http://127.0.0.1:${server.address().port}`
  const html = `<p></p><script>
    const show = (text) => { document.querySelector('p').textContent = text }
    function get(path, init) { fetch('${origin}' + path, init).then((reply) => reply.json()).then(({ text }) => show(text), () => show('down')) }
    function post() { const xhr = new XMLHttpRequest(); xhr.open('POST', '${origin}/xhr'); xhr.onload = () => show(xhr.status + xhr.responseText); xhr.send('a=1') }
    function secure() { fetch('${origin.replace('http', 'https')}/secure').catch(() => {}) }
    if (window.eager !== false) get('/start')</script>`
  const tests = `const mock = (options) => _nock_('${origin}', options)
    const shows = (scope, text, done) => _waitFor_(() => scope.isDone(), () => { document.querySelector('p').should.have.text(text); done() })
    afterEach(() => _resetHttpInteractions_())
    it('at load', (done) => { const scope = mock().get('/start').reply(200, { text: 'start' }); _resetDocument_(); window.eager = false; shows(scope, 'start', done) })
    it('delayed', (done) => { const scope = mock().get('/a').delay(200).reply(200, { text: 'late' }); window.get('/a'); shows(scope, 'late', done) })
    it('json', (done) => { const scope = mock().put('/a', { b: 1 }).reply(200, { text: 'put' })
      window.get('/a', { method: 'PUT', headers: { 'content-type': 'application/json' }, body: '{"b":1}' }); shows(scope, 'put', done) })
    it('xhr', (done) => { const scope = mock().post('/xhr', 'a=1').reply(201, 'made'); window.post(); shows(scope, '201made', done) })
    it('error', (done) => { const scope = mock().get('/a').replyWithError('x'); window.get('/a'); shows(scope, 'down', done) })
    it('synchronous', () => { mock().get('/a').reply(200, {}); window.get('/a') })
    it('unmocked', () => window.get('/none'))
    it('secure', () => window.secure())
    it('other path', () => { mock().get('/a').reply(200); window.get('/other') })
    it('allowed', () => { mock({ allowUnmocked: true }).get('/a').reply(200); window.get('/allowed') })`
  const run = await tapwright({ 'a.test.json': suite(html, `before(() => { _nock_ })\n${tests}`) }, [
    '--isolation',
    'none',
  ])
  const passes = ['at load', 'delayed', 'json', 'xhr', 'error', 'synchronous'].map((name) => `ok ${name}`)
  t.deepEqual(run.lines.slice(0, 6), passes)
  const paths = { unmocked: 'none', secure: 'secure', 'other path': 'other', allowed: 'allowed' }
  for (const [name, path] of Object.entries(paths))
    failsWith(t, run, name, new RegExp(`/${path} was refused.*_nock_`))
  t.deepEqual([connections, run.stderr], [0, ''], 'the server saw nothing')
})

{
  const page = '<title>é</title>\r\n<script>assert("é", () => document.title).equals("\\xe9")</script>'
  const json = suite(
    '<title>é</title>',
    'it("é", () => { document.title.should.equal("\\xe9") })',
  ).replaceAll('\n', '\r\n')
  const good = {
    'bom.test.html': `\ufeff${page}`,
    'utf16.test.html': utf16(page),
    'legacy.test.html': Buffer.from(`<meta charset=latin1>${page}`, 'latin1'),
    'bom.test.json': `\ufeff${json}`,
    'utf16.test.json': utf16(json),
  }
  const bad = {
    'comma.test.json': ['{\n"html": "",\n"tests": "",\n}', ':4: this is not valid JSON'],
    'token.test.json': [
      '{\n"html": oops,\n"tests": ""\n}',
      ":2: this is not valid JSON: Unexpected token 'o'",
    ],
    'cut.test.json': ['{\n"html":', ':2: this is not valid JSON: Unexpected end'],
    'list.test.json': ['[]', ':1: "html" is missing'],
    'type.test.json': ['{"html": "",\n"tests": 5}', ':2: "tests" must be text, but is 5'],
    'syntax.test.json': [suite('', '\nit(('), '#tests:2: SyntaxError'],
    'open.test.json': [suite('\n<script>', ''), '#html:2: <script> is never closed'],
    'latin.test.json': [Buffer.from(json, 'latin1'), ':2: this is not valid UTF-8'],
    'open.test.html': ['\n<script>test("a", () => {})', ':2: <script> is never closed'],
    'syntax.test.html': ['\n<script>test(</script>', ':2:'],
    'empty.test.html': ['<p>', ' declared no test'],
  }
  const files = { ...good, ...Object.fromEntries(Object.entries(bad).map(([name, [text]]) => [name, text])) }
  const results = share(files)

  test('files in other encodings, and malformed ones', async (t) => {
    const run = await results()
    t.equal(run.lines.filter((line) => line === 'ok é').length, 5, 'each encoding reads the same')
    const said = run.failures.map(({ name, diag }) => `${name} ${diag.message} ${diag.at}`).join('\n')
    for (const [name, [, cause]] of Object.entries(bad)) t.ok(said.includes(name + cause), name + cause)
  })
}

{
  const results = share({
    'hidden.test.html': `<script>function test() {}; test('a', () => {})</script>`,
    'const.test.html': `<script>const it = () => {}; it('a', () => {})</script>`,
    'none.test.html': `<script>describe('a', () => {})</script>`,
    'none.test.json': suite('', `describe('a', () => { before(() => {}) })`),
    'skipped.test.html': `<script>test.skip('skipped', () => {})</script>`,
    'late.test.html': `<script type=module>await new Promise((go) => setTimeout(go, 20)); await test('late', () => {})</script>`,
  })

  test('a file without a test fails, and says why', async (t) => {
    const run = await results()
    failsWith(t, run, 'hidden.test.html declared no test', /has its own "test"/)
    failsWith(t, run, 'const.test.html declared no test', /has its own "it"/)
    failsWith(t, run, 'none.test.html declared no test', /no script called test/)
    failsWith(t, run, 'none.test.json', /declared no test: it never calls it/)
    t.equal(run.failures.length, 4, 'skipped and late tests count')
  })
}

{
  const html = `<script>document.addEventListener('load', () => alert('document'))
    addEventListener('load', (event) => alert(event.target.nodeName)); onload = () => alert(prompt('?').trim())</script>`
  const tests = `it('load', () => {
    _prompt_response_ = 'Ada'; _dispatch_('load', document)
    _alert_messages_.should.eql(['document', '#document', 'Ada']) })`
  const results = share({ 'load.test.json': suite(html, tests) })

  test('a run-dom-tests suite fires load itself', async (t) => {
    const run = await results()
    t.deepEqual(run.lines, ['ok load'])
  })
}

{
  const results = share({
    'ids.test.html': `<p id=press></p><p id=header></p><script>
      test('ids', () => expect([press.localName, typeof header, typeof typeIn]).toEqual(['p', 'function', 'function']))</script>`,
  })

  test('an element keeps its global, unless the library has always had that name', async (t) => {
    t.deepEqual((await results()).lines, ['ok ids'])
  })
}

{
  const results = share({
    'left.test.html': `<p id=p style="color: #f00">x</p><script>
      test('colour', () => expect(getComputedStyle(p).color).toBe('rgb(255, 0, 0)'))
      test('size', () => expect(p.offsetHeight).toBeGreaterThan(0))
      test('place', () => expect(p.getBoundingClientRect().top).toBeGreaterThan(0))
      test('XPath', () => document.evaluate('//p', document))
      test('passes', () => expect([p.offsetWidth, typeof XPathEvaluator]).toEqual([0, 'undefined']))
      test('another cause', () => expect(p).not.toBeVisible())</script>`,
    'xpath.test.html': `<script>new XPathEvaluator()</script>`,
  })

  test('a failure that may come from CSS, layout or XPath points to the browser', async (t) => {
    const run = await results()
    const causes = run.logs.flatMap(
      (line) => /(style|layout|XPath).* run it with tapwright --browser/.exec(line)?.[1] ?? [],
    )
    t.deepEqual(causes, ['style', 'layout', 'layout', 'XPath', 'XPath'])
    t.equal(run.failures.length, 6)
  })
}

{
  const button = '<button onclick="setTimeout(() => boom())">Go</button>'
  const results = share({
    'timer-a.test.html': `${button}<script>test('click', () => click(document, 'Go'))</script>`,
    'timer-b.test.html': `<script>test('own', () => { setTimeout(() => expect(1).toBe(2)) })</script>`,
    'timer-c.test.html': `<script>test('later', () => { setTimeout(() => setTimeout(() => expect(1).toBe(2), 100), 100) })</script>`,
    'timer-d.test.html': `<script>function toast() { setTimeout(() => boom(), 4000) }</script><script>test('not its own', () => {
      toast()
      onclick = () => setTimeout(() => boom(), 4000); document.body.click()
      setInterval(() => boom(), 4000); setTimeout(() => boom(), 1e6)
      let ticks = 0; (function tick() { if (++ticks > 8) boom(); setTimeout(() => tick(), 300) })()
    })</script>`,
    'timer-e.test.json': JSON.stringify({
      html: button,
      tests: `it('dispatch', () => { _dispatch_('click', document.querySelector('button')) })`,
    }),
    'timer-f.test.json': JSON.stringify({
      html: '<script>setTimeout(() => boom(), 16)</script>',
      tests: `it('loads')`,
    }),
  })

  test('the timers of page test files', async (t) => {
    const run = await results()
    for (const name of ['click', 'dispatch']) failsWith(t, run, name, /boom/)
    for (const name of ['own', 'later (after it ended)']) failsWith(t, run, name, /expected/)
    t.match(run.failures.at(-1).diag.at, /f.test.json#html/, 'a timer that the page started as it loaded')
    t.deepEqual(
      [run.failures.length, run.lines.includes('ok not its own')],
      [5, true],
      'no other is waited for',
    )
  })
}

test("an earlier file's late failure does not hide a page without a test", async (t) => {
  const files = {
    'a.test.js': `require('tapwright').test('a', () => {
      new Promise((resolve) => process.once('page', resolve)).then(() => { throw new Error('late') })
      // The next file is read just before its page starts to load.
      const fs = require('node:fs'), read = fs.readFileSync
      fs.readFileSync = (file, ...rest) => (String(file).endsWith('.html') && process.emit('page'), read(file, ...rest))
    })`,
    'b.test.html': '<script type=module>await new Promise((go) => setTimeout(go, 50))</script>',
  }
  const run = await tapwright(files, ['--isolation', 'none'])
  t.deepEqual(run.lines, ['ok a', 'not ok a (after it ended)', 'not ok b.test.html declared no test'])
})
