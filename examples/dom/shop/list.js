function addItem(text, className = '') {
  const item = Object.assign(document.createElement('li'), { textContent: text, className })
  document.querySelector('ul').append(item)
}

document.addEventListener('DOMContentLoaded', () => {
  document.querySelector('form').addEventListener('submit', (event) => {
    event.preventDefault()
    addItem(new FormData(event.target).get('item'))
    event.target.reset()
  })

  document.querySelector('#clear').addEventListener('click', () => {
    if (confirm('Clear the list?')) document.querySelector('ul').replaceChildren()
  })

  document.querySelector('#suggest').addEventListener('click', async () => {
    const response = await fetch('/suggestions')
    for (const text of await response.json()) addItem(text, 'suggested')
  })
})
