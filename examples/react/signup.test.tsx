import { expect, test } from 'tapwright'
import { check, click, fillIn, render, screen } from 'tapwright/react'
import { Signup } from './signup.js'

test('cannot be sent before the user agrees', () => {
  render(<Signup register={async () => {}} />)
  expect(screen.getByRole('button')).toBeDisabled()
})

test('registers the email and says welcome', async () => {
  const emails: string[] = []
  const { container } = render(<Signup register={async (email) => void emails.push(email)} />)
  fillIn(container, 'Email', 'ada@example.com')
  check(container, 'I agree')
  click(container, 'Sign up')
  expect(await screen.findByRole('status')).toHaveText('Welcome, ada@example.com')
  expect(emails).toEqual(['ada@example.com'])
})
