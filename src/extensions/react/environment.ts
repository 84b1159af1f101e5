// The DOM and then React. react-dom and Testing Library look for a DOM once, when they load.

import { loadPeer } from '../../support/peer.js'
import { installDom } from '../dom/global.js'
import { readSettings } from './settings.js'

const FEATURE = 'tapwright/react'
const INSTALL = 'react react-dom @testing-library/react @testing-library/dom'

const { dom, domUrl } = readSettings()
if (typeof dom === 'object' && typeof document === 'undefined')
  throw new Error(`the setupModule ${dom.setupModule} of reactTestingPlugin defined no global document`)
installDom(typeof dom === 'object' ? undefined : dom, domUrl)

/** @internal */
export const React = loadPeer<typeof import('react')>('react', FEATURE, INSTALL)
/** @internal */
export const client = loadPeer<typeof import('react-dom/client')>('react-dom/client', FEATURE, INSTALL)
/** @internal The `pure` entry, because the main one would add hooks to any global `afterEach`. */
export const library = loadPeer<typeof import('@testing-library/react')>(
  '@testing-library/react/pure',
  FEATURE,
  INSTALL,
)
