// What a test under `--browser` gets for `@testing-library/react`: the same, but cleaned up as on Node.
import '../../hosts/browser/index.js'
import * as library from '@testing-library/react'
import { cleaningUp } from '../dom/cleaning-up.js'

const { render, renderHook } = library as unknown as Record<
  'render' | 'renderHook',
  Parameters<typeof cleaningUp>[0]
>

export = { ...library, render: cleaningUp(render, render), renderHook: cleaningUp(renderHook, render) }
