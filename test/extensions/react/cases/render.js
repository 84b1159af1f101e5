// Run once for each DOM, which the plugin's variable chooses.
const test = require('tape')
const { expect } = require('tapwright')
const react = require('tapwright/react')
const React = require('react')

const { createElement: h, useEffect, useState } = React
const { act, check, cleanup, click, fillIn, fireEvent, format, render, renderHook, screen, uncheck } = react

function Counter({ label = 'Add' }) {
  const [count, setCount] = useState(0)
  return h('button', { type: 'button', onClick: () => setCount(count + 1) }, label, ' ', count)
}

function Later({ load }) {
  const [text, setText] = useState('loading')
  useEffect(() => void load().then(setText), [load])
  return h('p', null, text)
}

test('render', (t) => {
  const { container, baseElement, getByRole, rerender, unmount } = render(h(Counter))
  t.ok(baseElement === document.body && container.parentNode === document.body, 'renders into the body')
  fireEvent.click(getByRole('button'))
  rerender(h(Counter, { label: 'More' }))
  t.equal(format(container), '<div>\n  <button type="button">More 1</button>\n</div>', 'rerender keeps state')
  t.ok(screen.getByText('More 1'), 'screen finds it')
  unmount()
  t.equal(container.innerHTML, '', 'unmount empties the container')
  cleanup()
  t.equal(document.body.innerHTML, '', 'cleanup removes it')
  t.end()
})

test('options', async (t) => {
  const container = document.createElement('main')
  click(render(h(Counter), container).container, 'Add')
  const { root } = render(h(Counter, { label: 'Again' }), { container })
  t.equal(container.textContent, 'Again 1', 'a second render into a container updates it')
  react.unrender(root)
  t.ok(render(h(Counter), container).getByText('Add 0'), 'unrender frees it')
  const baseElement = document.createElement('section')
  render(h('b'), { baseElement, wrapper: ({ children }) => h('i', null, children) }).rerender(h('u'))
  t.equal(baseElement.innerHTML, '<div><i><u></u></i></div>', 'baseElement and wrapper')
  const late = render(h('p', null, 'late'), { disableAct: true })
  t.equal(late.container.innerHTML, '', 'disableAct leaves the render to React')
  await react.waitForRender()
  t.equal(late.container.innerHTML, '<p>late</p>', 'which does it')
  t.throws(() => render(h('p'), { wraper: Counter }), /no option "wraper"/)
  t.throws(() => render(h('p'), { container: null }), /needs an element/)
  t.throws(() => react.unrender(container), /needs the root/)
  t.throws(() => render(h(() => null.x)), /TypeError/, 'an error of a render is thrown')
  cleanup()
})

function Form({ send }) {
  const [state, setState] = useState({ name: '', note: '', size: 's', box: false, pick: 'a' })
  const set = (key, value) => setState({ ...state, [key]: value })
  const text = (key) => ({ value: state[key], onChange: ({ target }) => set(key, target.value) })
  const radio = (pick) =>
    h('input', { type: 'radio', checked: state.pick === pick, onChange: () => set('pick', pick) })
  const onSubmit = (event) => {
    event.preventDefault()
    send(state)
  }
  const box = { type: 'checkbox', checked: state.box, onChange: ({ target }) => set('box', target.checked) }
  const options = ['s', 'l'].map((value) => h('option', { key: value, value }, value.toUpperCase()))
  const fields = {
    Name: h('input', text('name')),
    Note: h('textarea', text('note')),
    Size: h('select', text('size'), options),
    Box: h('input', box),
    A: radio('a'),
    B: radio('b'),
  }
  const labels = Object.entries(fields).map(([key, field]) => h('label', { key }, key, field))
  return h('form', { onSubmit }, labels, h('button', { type: 'submit' }, 'Send'))
}

test('controlled inputs', (t) => {
  for (const options of [{}, document.createElement('div')]) {
    const sent = []
    const { container } = render(h(Form, { send: (state) => sent.push(state) }), options)
    fillIn(container, 'Name', 'Ada')
    fillIn(container, 'Note', 'hi')
    fillIn(container, 'Size', 'L')
    check(container, 'Box')
    uncheck(container, 'Box')
    check(container, 'Box')
    check(container, 'B')
    click(container, 'Send')
    t.deepEqual(sent, [{ name: 'Ada', note: 'hi', size: 'l', box: true, pick: 'b' }], 'follow the helpers')
  }
  cleanup()
  t.end()
})

function Search({ send }) {
  const [state, setState] = useState({ text: '', keys: 0 })
  const input = h('input', {
    'aria-label': 'Search',
    value: state.text,
    onKeyDown: () => setState({ ...state, keys: state.keys + 1 }),
    onChange: ({ target }) => setState({ ...state, text: target.value.toUpperCase() }),
  })
  const onSubmit = (event) => {
    event.preventDefault()
    send(state)
  }
  return h('form', { onSubmit }, input)
}

test('the keyboard', (t) => {
  const sent = []
  const { container } = render(h(Search, { send: (state) => sent.push(state) }))
  react.typeIn(container, 'Search', 'teas')
  for (const key of ['Backspace', 'Enter']) react.press(screen.getByRole('textbox'), key)
  t.deepEqual(sent, [{ text: 'TEA', keys: 6 }], 'React renders between any two events')
  t.doesNotThrow(() => {
    expect(screen.getByRole('textbox')).toHaveFocus()
    expect(container).toBeVisible()
  }, 'the matchers come along')
  cleanup()
  t.end()
})

test('navigate and the waits', async (t) => {
  const subscribe = (update) => {
    window.addEventListener('popstate', update)
    return () => window.removeEventListener('popstate', update)
  }
  const route = render(h(() => React.useSyncExternalStore(subscribe, () => location.pathname))).container
  react.navigate('/about')
  t.equal(route.textContent, '/about', 'navigate')
  const soon = render(h(Later, { load: async () => 'soon' })).container
  await react.waitForPromises()
  t.equal(soon.textContent, 'soon', 'waitForPromises')
  const load = () => new Promise((resolve) => setTimeout(resolve, 20, 'late'))
  const late = render(h(Later, { load })).container
  await react.waitForRender(late)
  t.equal(late.textContent, 'late', 'waitForRender')
  const later = render(h(Later, { load })).container
  t.ok(await react.waitFor(() => react.findElement(later, 'p', 'late')), 'waitFor')
  cleanup()
})

let mounted = 0
function useStep({ step }) {
  const [count, setCount] = useState(0)
  useEffect(() => {
    mounted++
    return () => mounted--
  }, [])
  return { count, add: () => setCount(count + step) }
}

test('renderHook', (t) => {
  const { result, rerender, unmount } = renderHook(useStep, { initialProps: { step: 1 } })
  act(() => result.current.add())
  rerender({ step: 10 })
  rerender()
  act(() => result.current.add())
  t.deepEqual([result.current.count, mounted], [11, 1], 'follows state and props')
  unmount()
  t.equal(mounted, 0, 'unmounts')
  t.end()
})
