import { useState } from 'react'

export function Signup({ register }: { register: (email: string) => Promise<void> }) {
  const [email, setEmail] = useState('')
  const [agreed, setAgreed] = useState(false)
  const [done, setDone] = useState(false)

  if (done) return <p role="status">Welcome, {email}</p>
  return (
    <form
      onSubmit={async (event) => {
        event.preventDefault()
        await register(email)
        setDone(true)
      }}
    >
      <label>
        Email <input value={email} onChange={(event) => setEmail(event.target.value)} />
      </label>
      <label>
        <input type="checkbox" checked={agreed} onChange={(event) => setAgreed(event.target.checked)} /> I
        agree
      </label>
      <button type="submit" disabled={!agreed}>
        Sign up
      </button>
    </form>
  )
}
