// What one test file could leave behind for the next. Each case is the body of a test, which first looks for the
// traces of another run of itself, and then leaves its own. `mocker` is `jest` or `vi`.

/** What a worker puts back. */
const PUT_BACK = {
  'a global': `
    expect(typeof leaked).toBe('undefined')
    globalThis.leaked = 1`,
  'a global by symbol': `
    expect(Symbol.for('leaked') in globalThis).toBe(false)
    globalThis[Symbol.for('leaked')] = 1`,
  'a deleted global': `
    expect(typeof escape).toBe('function')
    delete globalThis.escape`,
  'a global behind a setter': `
    expect(typeof performance.now).toBe('function')
    globalThis.performance = {}`,
  'a global that is not configurable': `
    expect('fixed' in globalThis).toBe(false)
    Object.defineProperty(globalThis, 'fixed', { value: 1 })
    expect(Object.getOwnPropertyDescriptor(globalThis, 'fixed').configurable).toBe(false)
    expect(Object.getOwnPropertyDescriptors(globalThis).fixed.configurable).toBe(false)
    expect(() => Object.defineProperty(globalThis, 'fixed', { value: 2 })).toThrow('Cannot redefine property: fixed')
    expect(Reflect.defineProperty(globalThis, 'fixed', { value: 2 })).toBe(false)`,
  'a method of a prototype': `
    expect([1].at(0)).toBe(1)
    Array.prototype.at = function () { return this.length === 1 ? 'patched' : this[this.length - 1] }`,
  'a new member of Object.prototype': `
    expect({}.polluted).toBe(undefined)
    Object.prototype.polluted = true`,
  'the attributes of a property': `
    expect(Object.keys(Math)).toEqual([])
    Object.defineProperty(Math, 'abs', { enumerable: true })`,
  'a getter from __defineGetter__': `
    const { get, value } = Object.getOwnPropertyDescriptor(Math, 'max')
    expect(get).toBe(undefined)
    Math.__defineGetter__('max', () => value)`,
  'the prototype of a built-in object': `
    expect(JSON.inherited).toBe(undefined)
    Object.setPrototypeOf(JSON, { inherited: 1 })`,
  'a prototype that has no name': `
    const prototypes = [[].values(), async () => {}, setTimeout(() => {})].map(Object.getPrototypeOf)
    expect(prototypes.filter((prototype) => prototype.leaked)).toEqual([])
    for (const prototype of prototypes) prototype.leaked = true`,
  'the format of stacks': `
    expect(new Error().stack).toMatch(/^Error/)
    Error.prepareStackTrace = () => 'custom'`,
  'a function of fs': `
    const fs = require('node:fs')
    expect(fs.existsSync('no such file')).toBe(false)
    fs.existsSync = () => true`,
  'a prototype in a built-in module': `
    const { Socket } = require('node:net')
    expect(Socket.prototype.leaked).toBe(undefined)
    Socket.prototype.leaked = true`,
  'the prototype of a file handle': `
    const handle = await require('node:fs').promises.open(__filename)
    expect(handle.leaked).toBe(undefined)
    Object.getPrototypeOf(handle).leaked = true
    await handle.close()`,
  'the classes of fetch': `
    expect(await new Response('1').json()).toBe(1)
    Response.prototype.json = async () => 2`,
  'a method of Web Crypto': `
    expect(Object.keys(crypto.subtle)).toEqual([])
    crypto.subtle.digest = () => {}`,
  'settings of built-in modules': `
    const [events, util, dns] = [require('node:events'), require('node:util'), require('node:dns')]
    expect([events.defaultMaxListeners, util.inspect.defaultOptions.depth]).toEqual([10, 2])
    expect(dns.getDefaultResultOrder()).toBe('verbatim')
    events.defaultMaxListeners = 1
    util.inspect.defaultOptions.depth = 0
    dns.setDefaultResultOrder('ipv4first')`,
  'a binding of Node': `
    expect(process.binding('fs').leaked).toBe(undefined)
    process.binding('fs').leaked = true`,
  'a hook for require': `
    const Module = module.constructor
    expect(Module._extensions['.leaked']).toBe(undefined)
    Module._extensions['.leaked'] = () => {}`,
  'listeners of process': `
    const events = ['message', 'SIGUSR2', 'unhandledRejection']
    expect(events.map((event) => process.listenerCount(event))).toEqual([0, 0, 0])
    for (const event of events) process.on(event, () => {})`,
  'the removal of all listeners': `
    expect(process.listenerCount('warning')).toBe(1)
    process.removeAllListeners()`,
  variables: `
    expect([process.env.LEAKED, typeof process.env.PATH]).toEqual([undefined, 'string'])
    process.env.LEAKED = '1'
    delete process.env.PATH`,
  'a new process.env': `
    process.env.NUMBER = 1
    expect(process.env.NUMBER).toBe('1')
    process.env = { ...process.env }`,
  'the time zone': `
    expect(new Date(0).getTimezoneOffset()).not.toBe(-330)
    expect(Intl.DateTimeFormat().resolvedOptions().timeZone).not.toMatch(/Kolkata|Calcutta/)
    process.env.TZ = 'Asia/Kolkata'
    expect(new Date(0).getTimezoneOffset()).toBe(-330)`,
  'the working folder and the umask': `
    expect(process.cwd()).toBe(__dirname)
    expect(process.umask(0o71)).not.toBe(0o71)
    process.chdir('..')`,
  'the arguments, the title and the platform': `
    expect([process.argv.length, process.title === 'leaked', process.platform === 'leaked']).toEqual([2, false, false])
    process.argv.push('--leaked')
    process.title = 'leaked'
    Object.defineProperty(process, 'platform', { value: 'leaked' })`,
  'the exit code': `
    expect(process.exitCode).toBe(undefined)
    process.exitCode = 0`,
  'the standard streams': `
    expect([process.stdout.isTTY, process.stdin.listenerCount('data')]).toEqual([undefined, 0])
    process.stdout.isTTY = true
    await new Promise((resolve) => process.stdin.on('data', () => {}).on('end', resolve))`,
  'the counters of console': `
    const write = mocker.spyOn(process.stdout, 'write').mockImplementation(() => true)
    console.count()
    expect(write.mock.calls[0][0]).toBe('default: 1\\n')
    console.group()`,
  'marks of performance': `
    expect(performance.getEntriesByType('mark')).toEqual([])
    performance.mark('leaked')`,
  'a timer with a ref': `
    await pause(120)
    expect(globalThis.fired).toBe(undefined)
    setTimeout(() => { globalThis.fired = true }, 100_000)`,
  'an interval with a ref': `
    await pause(20)
    expect(globalThis.ticker ?? __filename).toBe(__filename)
    setInterval(() => { globalThis.ticker = __filename }, 1)`,
  'an interval without a ref': `
    await pause(20)
    expect(globalThis.ticker ?? __filename).toBe(__filename)
    setInterval(() => { globalThis.ticker = __filename }, 1).unref()`,
  'an endless chain of immediates': `
    await pause(5)
    expect(globalThis.ticker ?? __filename).toBe(__filename)
    const again = () => setImmediate(() => { globalThis.ticker = __filename; again() })
    again()`,
  'work that an exit listener starts': `
    await pause(20)
    expect(globalThis.afterExit).toBe(undefined)
    process.on('exit', () => setTimeout(() => { globalThis.afterExit = true }, 1))`,
  'a broadcast channel': `
    const channel = new BroadcastChannel('leaked')
    channel.onmessage = () => { globalThis.heard = true }
    channel.unref()
    channel.postMessage('anyone?')
    await pause(20)
    expect(globalThis.heard).toBe(undefined)`,
  'an async hook': `
    await pause(1)
    expect(globalThis.hooked).toBe(undefined)
    require('node:async_hooks').createHook({ init() { globalThis.hooked = true } }).enable()`,
  'a server that was closed': `
    const server = require('node:http').createServer((_, response) => response.end('hello'))
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
    const response = await fetch('http://127.0.0.1:' + server.address().port)
    expect(await response.text()).toBe('hello')
    await new Promise((resolve) => server.close(resolve))`,
  'the state of a module': `
    expect(require('./counter.cjs').count++).toBe(0)`,
  'the state of a CommonJS package': `
    expect(require('counter').count++).toBe(0)`,
  'the state of a package that is an ES module': `
    expect((await import('es-counter')).next()).toBe(0)`,
  'the state of a package that Node has required': `
    expect(module.constructor._load(require.resolve('counter')).count++).toBe(0)`,
  'a module that is written anew': `
    const file = require('node:path').join(__dirname, 'written.cjs')
    require('node:fs').writeFileSync(file, 'module.exports = ' + JSON.stringify(__filename))
    expect(require(file)).toBe(__filename)`,
  'a module that moves': `
    const [fs, name] = [require('node:fs'), require('node:path').basename(__filename)]
    const isFirst = !fs.existsSync('moving')
    fs.rmSync('moving', { recursive: true, force: true })
    fs.mkdirSync('moving')
    fs.writeFileSync('moving/package.json', JSON.stringify({ main: name + '.cjs' }))
    fs.writeFileSync('moving/' + name + '.cjs', 'module.exports = ' + isFirst)
    expect(require('./moving')).toBe(isFirst)`,
  'a module that is overwritten': `
    const [fs, file] = [require('node:fs'), require.resolve('./fixture.cjs')]
    const text = fs.readFileSync(file, 'utf8')
    expect(require(file)).toBe(JSON.parse(text.split(' = ')[1]))
    fs.writeFileSync(file, 'module.exports = ' + JSON.stringify(__filename))`,
  'a matcher': `
    expect(() => expect(1).toBeLeaked()).toThrow()
    expect.extend({ toBeLeaked: () => ({ pass: true }) })`,
  'an equality tester': `
    expect({ a: 1 }).not.toEqual({ a: 2 })
    expect.addEqualityTesters([() => true])`,
  'a serializer': `
    expect(1).toMatchInlineSnapshot('1')
    expect.addSnapshotSerializer({ test: () => true, print: () => 'leaked' })`,
  'a property of expect and of the mocker': `
    expect([expect.leaked, mocker.leaked]).toEqual([undefined, undefined])
    expect.leaked = mocker.leaked = true`,
  'a spy': `
    expect(mocker.isMockFunction(Date.now)).toBe(false)
    mocker.spyOn(Date, 'now').mockReturnValue(1)`,
  'the order of calls to mocks': `
    const fn = mocker.fn()
    fn()
    expect(fn.mock.invocationCallOrder).toEqual([1])`,
  'a module mock': `
    expect((await import('./counter.cjs')).count).toBe(0)
    mocker.doMock('./counter.cjs', () => ({ count: 'mocked' }))`,
  'a fake clock': `
    expect(Date.now()).toBeGreaterThan(1000)
    await pause(1)
    mocker.useFakeTimers({ now: 0 })`,
  'a spy on a function that rmSync uses': `
    const fs = require('node:fs')
    const folder = fs.mkdtempSync('folder')
    const spy = mocker.spyOn(fs, 'rmdirSync')
    fs.rmSync(folder, { recursive: true })
    spy.mockImplementation(() => {})
    expect(fs.existsSync(folder)).toBe(false)`,
  'the fake clock of another library': `
    await pause(1)
    require('@sinonjs/fake-timers').install({ toFake: ['setTimeout', 'setInterval', 'setImmediate'] })`,
  'a spy on the methods of Map': `
    const { get } = Map.prototype
    let calls = 0
    Map.prototype.get = function (key) { return calls++, get.call(this, key) }
    Object.getOwnPropertyDescriptor(Object.defineProperty({}, 'key', { value: 1 }), 'key')
    expect(calls).toBe(0)`,
  'reflect-metadata': `
    expect(Reflect.getMetadata).toBe(undefined)
    require('reflect-metadata')
    expect(Reflect.getMetadata('leaked', Object)).toBe(undefined)
    Reflect.defineMetadata('leaked', true, Object)`,
  'graceful-fs': `
    expect(Symbol.for('graceful-fs.queue') in globalThis).toBe(false)
    require('graceful-fs')`,
  nock: `
    const nock = require('nock')
    nock.disableNetConnect()
    expect(nock.pendingMocks()).toEqual([])
    nock('http://127.0.0.1').get('/').twice().reply(200, __filename)
    expect(await (await fetch('http://127.0.0.1/')).text()).toBe(__filename)`,
}

/** What ends a worker. */
const LASTING = {
  'a frozen prototype': `
    expect(Object.isFrozen(Boolean.prototype)).toBe(false)
    Object.freeze(Boolean.prototype)`,
  'a global that a script declares': `
    require('node:vm').runInThisContext('let declaredOnce = 1')`,
  'a global that the file tries to delete': `
    Object.defineProperty(globalThis, 'stubborn', { value: 1 })
    expect(() => { 'use strict'; delete globalThis.stubborn }).toThrow(TypeError)`,
  'a server': `
    const server = require('node:net').createServer()
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))`,
  'a server without a ref': `
    const [fs, net] = [require('node:fs'), require('node:net')]
    const port = fs.existsSync('port') ? Number(fs.readFileSync('port')) : 0
    const server = net.createServer().unref()
    await new Promise((resolve, reject) => server.on('error', reject).listen(port, '127.0.0.1', resolve))
    fs.writeFileSync('port', String(server.address().port))`,
  'a watcher without a ref': `
    require('node:fs').watch('.', { persistent: false }, () => { globalThis.watched = true })`,
  'an open file handle': `
    globalThis.handle = await require('node:fs').promises.open(__filename)`,
  'a worker thread': `
    const { Worker } = require('node:worker_threads')
    new Worker('setInterval(() => {}, 1000)', { eval: true }).unref()`,
  'a child process': `
    require('node:child_process').execSync('exit 0')`,
  'an endless chain of requests': `
    await pause(5)
    expect(globalThis.ticker ?? __filename).toBe(__filename)
    const again = () => require('node:crypto').randomBytes(1, () => { globalThis.ticker = __filename; again() })
    again()`,
  'a wait on shared memory': `
    Atomics.waitAsync(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)`,
  'a setting that only a function reaches': `
    const stream = require('node:stream')
    expect(stream.getDefaultHighWaterMark(true)).toBe(16)
    stream.setDefaultHighWaterMark(true, 1)`,
  'a callback for uncaught errors': `
    process.setUncaughtExceptionCaptureCallback(() => {})`,
  'a subscriber of a channel': `
    const channels = require('node:diagnostics_channel')
    expect(channels.hasSubscribers('leaked')).toBe(false)
    channels.subscribe('leaked', () => {})`,
  'a spy on fs while Node loads a part of itself': `
    const fs = require('node:fs')
    mocker.spyOn(fs, 'copyFileSync')
    fs.cpSync(__filename, 'copy.txt')`,
  domains: `
    expect(require('node:events').usingDomains).toBe(false)
    require('node:domain')`,
  'an ES module that Node has required': `
    expect(module.constructor._load(require.resolve('es-counter')).next()).toBe(0)`,
  'an ES module that a CommonJS package imports': `
    expect((await require('importer')()).next()).toBe(0)`,
  'an addon': `
    const folder = require('node:path').dirname(require.resolve('rollup/package.json'))
    expect(typeof module.constructor._load(folder + '/dist/native.js').parse).toBe('function')`,
}

/** What a worker puts back in a page. */
const IN_PAGE = {
  'the document, the address and the storage': `
    expect([document.body.innerHTML, location.hash, localStorage.length, document.cookie]).toEqual(['', '', 0, ''])
    document.body.innerHTML = '<p>leaked</p>'
    location.hash = 'leaked'
    localStorage.setItem('leaked', '1')
    document.cookie = 'leaked=1'`,
  'a prototype of elements': `
    expect(document.body.leaked).toBe(undefined)
    HTMLElement.prototype.leaked = true`,
  'a prototype of styles': `
    expect([document.body.style.leaked, new CSSStyleSheet().leaked]).toEqual([undefined, undefined])
    CSSStyleDeclaration.prototype.leaked = CSSStyleSheet.prototype.leaked = true`,
  'a class behind the window': `
    const inner = location[Object.getOwnPropertySymbols(location).find(({ description }) => description === 'impl')]
    expect(inner.leaked).toBe(undefined)
    Object.getPrototypeOf(inner).leaked = true`,
  'a custom element': `
    customElements.define('my-leak', class extends HTMLElement {})`,
  'a property of the window that is not configurable': `
    expect(window.leakedMedia).toBe(undefined)
    Object.defineProperty(window, 'leakedMedia', { writable: true, value: () => {} })`,
  'the timers of the window': `
    await pause(40)
    expect(globalThis.ticker ?? __filename).toBe(__filename)
    window.setInterval(() => { globalThis.ticker = __filename }, 1)
    const again = () => requestAnimationFrame(() => { globalThis.ticker = __filename; again() })
    again()`,
  'jest-dom': `
    expect(() => expect(document.body).toBeInTheDocument()).toThrow()
    expect.extend(require('@testing-library/jest-dom/matchers'))
    expect(document.body).toBeInTheDocument()`,
}

/** The files that the cases load. */
const SUPPORT = {
  'fixture.cjs': 'module.exports = 1',
  'counter.cjs': 'exports.count = 0',
  'node_modules/counter/index.js': 'exports.count = 0',
  'node_modules/es-counter/package.json': '{ "type": "module", "main": "index.js" }',
  'node_modules/es-counter/index.js': 'let count = 0\nexport const next = () => count++',
  'node_modules/importer/index.js': "module.exports = () => import('es-counter')",
}

module.exports = { IN_PAGE, LASTING, PUT_BACK, SUPPORT }
