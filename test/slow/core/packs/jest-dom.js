require('tapwright/dom/register')

document.body.innerHTML = `
  <div id="plain" hidden></div>
  <div id="box" class="a b" title="t" style="color: red"><b id="inner">Hello</b></div>
  <button id="button" aria-describedby="inner" aria-pressed="true">Save</button>
  <button id="off" disabled aria-pressed="false">Off</button>
  <button id="mixed" aria-pressed="mixed">Mixed</button>
  <form id="form"><input id="name" name="name" value="Ada" required></form>
  <form id="other"><input id="blank" name="name" required aria-invalid="true" aria-errormessage="inner"></form>
  <input id="free"><input id="on" type="checkbox" checked><input id="clear" type="checkbox">
  <input id="some" type="checkbox" aria-checked="mixed">`
const { plain, box, inner, button, off, mixed, form, name, other, blank, free, on, clear, some } =
  Object.fromEntries(
    [...document.querySelectorAll('[id]')].map((element) => [element.getAttribute('id'), element]),
  )
const loose = document.createElement('p')
name.focus()
name.setSelectionRange(0, 2)
// Three matchers warn on each call that they are deprecated.
console.warn = () => {}

module.exports = {
  toAppearAfter: { yes: off, no: box, args: [button] },
  toAppearBefore: { yes: box, no: off, args: [button] },
  toBeChecked: { yes: on, no: clear },
  toBeDisabled: { yes: off, no: button },
  toBeEmpty: { yes: plain, no: box },
  toBeEmptyDOMElement: { yes: plain, no: box },
  toBeEnabled: { yes: button, no: off },
  toBeInTheDOM: { yes: inner, no: plain, args: [box] },
  toBeInTheDocument: { yes: box, no: loose },
  toBeInvalid: { yes: blank, no: name },
  toBePartiallyChecked: { yes: some, no: clear },
  toBePartiallyPressed: { yes: mixed, no: button },
  toBePressed: { yes: button, no: off },
  toBeRequired: { yes: name, no: free },
  toBeValid: { yes: name, no: blank },
  toBeVisible: { yes: box, no: plain },
  toContainElement: { yes: box, no: plain, args: [inner] },
  toContainHTML: { yes: box, no: plain, args: ['<b id="inner">Hello</b>'] },
  toHaveAccessibleDescription: { yes: button, no: off, args: ['Hello'] },
  toHaveAccessibleErrorMessage: { yes: blank, no: name, args: ['Hello'] },
  toHaveAccessibleName: { yes: button, no: off, args: ['Save'] },
  toHaveAttribute: { yes: box, no: plain, args: ['title', 't'] },
  toHaveClass: { yes: box, no: plain, args: ['a', 'b'] },
  toHaveDescription: { yes: button, no: off, args: ['Hello'] },
  toHaveDisplayValue: { yes: name, no: blank, args: ['Ada'] },
  toHaveErrorMessage: { yes: blank, no: name, args: ['Hello'] },
  toHaveFocus: { yes: name, no: blank },
  toHaveFormValues: { yes: form, no: other, args: [{ name: 'Ada' }] },
  toHaveRole: { yes: button, no: box, args: ['button'] },
  toHaveSelection: { yes: name, no: blank, args: ['Ad'] },
  toHaveStyle: { yes: box, no: plain, args: ['color: red'] },
  toHaveTextContent: { yes: box, no: plain, args: ['Hello'] },
  toHaveValue: { yes: name, no: blank, args: ['Ada'] },
}
