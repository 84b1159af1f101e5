// What the keyboard, visibility and focus do. These run in a page, in a real browser, and on bare happy-dom and jsdom.
// Each `read` gets an element with `html` in it, and a function that finds an element by its id.
globalThis.helperCases = ({ check, click, expect, fillIn, press, typeIn }, record) => {
  const passing = (main, matcher) =>
    [...main.querySelectorAll('[id]')]
      .filter((element) => {
        try {
          expect(element)[matcher]()
        } catch {
          expect(element).not[matcher]()
          return false
        }
        return true
      })
      .map(({ id }) => id)
      .join(' ')
  /** Presses each key in turn where the focus is, and gives what `read` says after each. */
  const afterEachKey = (start, keys, read) => {
    start.focus()
    return keys.map((key) => {
      press(start.ownerDocument, key)
      return read()
    })
  }

  return {
    'typeIn fires the events of each key': {
      html: '<input id=a aria-label=Name value=A>',
      read(main, $) {
        const seen = []
        for (const type of ['keydown', 'keypress', 'beforeinput', 'input', 'keyup', 'change'])
          $('a').addEventListener(type, (event) =>
            seen.push([type, event.code ?? event.data, event.keyCode, $('a').value].join(' ')),
          )
        typeIn(main, 'Name', 'd')
        return seen
      },
      is: ['keydown KeyD 68 A', 'keypress KeyD 100 A', 'beforeinput d  A', 'input d  Ad', 'keyup KeyD 68 Ad'],
    },
    'typeIn takes its text literally, as far as the field allows': {
      html: `<input aria-label=Text><input aria-label=Short maxlength=3><input aria-label=Number type=number>
        <input aria-label=Mail type=email><input aria-label=Day type=date value=2001-01-01>
        <textarea aria-label=Lines></textarea><div aria-label=Rich contenteditable>a</div>`,
      read(main) {
        const texts = {
          Text: '{a} [é+😀]',
          Short: 'abcde',
          Number: '-1.5x0',
          Mail: 'a@b.test',
          Day: '2030-12-31',
          Lines: 'a\r\nb',
          Rich: 'bc',
        }
        for (const [label, text] of Object.entries(texts)) typeIn(main, label, text)
        return [...main.children].map((field) => field.value ?? field.textContent)
      },
      is: ['{a} [é+😀]', 'abc', '-1.50', 'a@b.test', '2030-12-31', 'a\nb', 'abc'],
    },
    'a listener can refuse a key, rewrite the text, or move the focus': {
      html: '<input id=a aria-label=Code><input id=b>',
      read(main, $) {
        $('a').addEventListener('keydown', (event) => event.key === 'x' && event.preventDefault())
        $('a').addEventListener('input', ({ target }) => {
          target.value = target.value.toUpperCase()
          if (target.value.length === 2) $('b').focus()
        })
        typeIn(main, 'Code', 'axbc')
        return [$('a').value, $('b').value]
      },
      is: ['AB', 'c'],
    },
    'change comes once, with Enter or when the focus leaves': {
      html: '<div id=d><input id=a aria-label=One><input id=b aria-label=Two><i role=button>Away</i></div>',
      read(main, $) {
        const seen = record($('d'), 'change')
        $('b').addEventListener('blur', () => seen.push('blur b'))
        typeIn(main, 'One', 'x\n')
        typeIn(main, 'Two', 'y')
        click(main, 'Away')
        return seen
      },
      is: ['change a', 'change b', 'blur b'],
    },
    'keys edit at the caret': {
      html: '<input id=a aria-label=Name>',
      read(main, $) {
        typeIn(main, 'Name', 'abc😀')
        const keys = [
          'Backspace',
          'ArrowLeft',
          'Shift+x',
          'Home',
          'Delete',
          'End',
          'Space',
          'Control+b',
          'Control+a',
          'z',
        ]
        return afterEachKey($('a'), keys, () => $('a').value)
      },
      is: ['abc', 'abc', 'abXc', 'abXc', 'bXc', 'bXc', 'bXc ', 'bXc ', 'bXc ', 'z'],
    },
    'Enter submits a form that a browser would submit': {
      html: `<div id=all><form id=button><input><input><button type=button>No</button><button>Go</button></form>
        <form id=alone><input></form><form id=two><input><input></form><form id=invalid><input required></form>
        <form id=off><input><button disabled>Go</button></form><form id=far><input><input></form><button form=far></button>
        <form id=lines><textarea></textarea><button>Go</button></form></div>`,
      read(main, $) {
        const seen = record($('all'), 'submit')
        for (const form of main.querySelectorAll('form')) press(form.firstChild, 'Enter')
        return seen
      },
      is: ['submit button', 'submit alone', 'submit far'],
    },
    'Enter and Space click': {
      html: '<div id=d><button id=a></button><a id=b href=#b>x</a><input id=c type=checkbox></div>',
      read(_, $) {
        const seen = record($('d'), 'click')
        for (const key of ['Enter', ' ']) for (const id of 'abc') press($(id), key)
        return [seen, $('c').checked]
      },
      is: [['click a', 'click b', 'click a', 'click c'], true],
    },
    'Tab visits what a person can use': {
      html: `<input id=a><input disabled><input hidden><p tabindex=-1></p><a>x</a><input type=radio name=r>
        <input id=b type=radio name=r checked><div id=host></div><button id=c></button>`,
      read(main, $) {
        $('host').attachShadow({ mode: 'open' }).innerHTML = '<input>'
        return afterEachKey($('a'), ['Tab', 'Tab', 'Tab', 'Shift+Tab'], () => passing(main, 'toHaveFocus'))
      },
      is: ['b', 'host', 'c', 'host'],
    },
    'arrow keys choose': {
      html: `<div id=d><input id=a type=radio name=r checked><input type=radio name=r disabled><input id=b type=radio name=r>
        <select id=s><option>1<option disabled>2<option>3</select><input id=n type=number step=0.1 value=0.2></div>`,
      read(_, $) {
        const seen = record($('d'), 'change')
        for (const id of 'as') press($(id), 'ArrowDown')
        press($('n'), 'ArrowUp')
        return [seen, $('b').checked, $('s').value, $('n').value]
      },
      is: [['change b', 'change s', 'change n'], true, '3', '0.3'],
    },
    'a shortcut has the events of its modifiers': {
      html: '<div id=a tabindex=0></div>',
      read(_, $) {
        const seen = []
        for (const type of ['keydown', 'keypress', 'keyup'])
          $('a').addEventListener(type, ({ key, ctrlKey }) => seen.push(`${type} ${key} ${ctrlKey}`))
        press($('a'), 'Control+s')
        return seen
      },
      is: ['keydown Control true', 'keydown s true', 'keyup s true', 'keyup Control false'],
    },
    'fillIn stops at maxlength': {
      html: '<input aria-label=A maxlength=3><textarea aria-label=B maxlength=0></textarea><input aria-label=C type=number maxlength=1>',
      read(main) {
        for (const label of 'ABC') fillIn(main, label, 12345)
        return [...main.children].map(({ value }) => value)
      },
      is: ['123', '', '12345'],
    },
    'of several matches, the helpers take one that a person could use': {
      html: `<style>.gone { display: none }</style><div id=d><button hidden>Save</button><p class=gone><button>Save</button></p>
        <details><button>Save</button></details><p inert><button>Save</button></p><button style="visibility: hidden">Save</button>
        <p style="pointer-events: none"><button>Save</button></p><button id=a>Save</button>
        <input aria-label=Name hidden><input id=b aria-label=Name>
        <label hidden><input type=checkbox>Sure</label><label><input id=c type=checkbox class=gone>Sure</label></div>`,
      read(main, $) {
        const seen = record($('d'), 'click', 'input')
        click(main, 'Save')
        fillIn(main, 'Name', 'x')
        check(main, 'Sure')
        return seen
      },
      is: ['click a', 'input b', 'click c', 'input c'],
    },
    toBeVisible: {
      html: `<style>.gone { display: none }</style><p id=plain>x</p><p id=hidden hidden><b id=inside>x</b></p><p class=gone><b id=styled>x</b></p>
        <p id=unseen style="visibility: hidden"><b id=too>x</b><b id=again style="visibility: visible">x</b></p>
        <p style="opacity: 0"><b id=clear>x</b></p><details><summary id=summary>x</summary><b id=folded>x</b></details>
        <dialog><b id=closed>x</b></dialog><input id=secret type=hidden><div><b id=slotted slot=a>x</b><b id=lost>x</b><b id=veiled slot=b>x</b></div>`,
      read(main) {
        main.lastChild.attachShadow({ mode: 'open' }).innerHTML =
          '<slot name=a></slot><p hidden><slot name=b></slot></p>'
        return passing(main, 'toBeVisible')
      },
      is: 'plain again summary slotted',
    },
  }
}
