// What a test sees as `happyDOM.settings`. Much that these settings steer is done by this folder and not by happy-dom,
// so a change that would have no effect is refused.
import { misuse } from '../../../core/matchers.js'
import type { Inner } from './happy-dom.js'

/** The settings, and the groups of settings, that can be changed. */
const WORKING = [
  'canvasAdapter',
  'device',
  'disableComputedStyleRendering',
  'disableCSSFileLoading',
  'disableIframePageLoading',
  'disableJavaScriptEvaluation',
  'disableJavaScriptFileLoading',
  'enableCSSFileLoading',
  'enableIframePageLoading',
  'enableImageFileLoading',
  'enableJavaScriptEvaluation',
  'fetch.interceptor',
  'fetch.requestHeaders',
  'handleDisabledFileLoadingAsSuccess',
  'navigation.disableChildFrameNavigation',
  'navigation.disableChildPageNavigation',
  'navigation.disableFallbackToSetURL',
  'navigation.disableMainFrameNavigation',
  'navigator',
  // These turn off what a page never does.
  'fetch.disableSameOriginPolicy',
  'fetch.disableStrictSSL',
  'module.disableCache',
  'suppressCodeGenerationFromStringsWarning',
  'suppressInsecureJavaScriptEnvironmentWarning',
]

const GROUP = /^(?:debug|device|fetch|module|navigation|navigator|timer|viewport)$/

/** What to do in place of a refused setting, by its group. */
const INSTEAD: Record<string, string> = {
  viewport: 'give openPage a width and a height, or call happyDOM.setViewport',
  fetch: 'answer requests with the fetch option of openPage',
  module: 'use an import map',
}

/** Wraps the settings, or one `group` of them. */
export function guardSettings(settings: Inner, group?: string): Inner {
  const isGroup = (key: string | symbol): key is string => !group && GROUP.test(String(key))
  return new Proxy(settings, {
    get: (_, key) => (isGroup(key) ? guardSettings(settings[key], key) : settings[key]),
    set(_, key, value) {
      if (isGroup(key)) return Boolean(Object.assign(guardSettings(settings[key], key), value))
      const name = group ? `${group}.${String(key)}` : String(key)
      const works = key in settings && (WORKING.includes(name) || WORKING.includes(group ?? ''))
      if (works || settings[key] === value) return Reflect.set(settings, key, value)
      const instead = INSTEAD[group ?? ''] ?? 'take it out, or make a window with happy-dom itself'
      throw misuse(`happy-dom's setting ${name} does not work in a page of Tapwright: ${instead}`)
    },
  })
}
