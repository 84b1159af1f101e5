// React and Testing Library, as plain imports that a bundler can follow.
import * as library from '@testing-library/react/pure.js'
import * as React from 'react'
import * as client from 'react-dom/client'

export { client, library, React }
