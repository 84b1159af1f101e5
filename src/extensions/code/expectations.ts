import { need } from '../../core/matchers.js'
import { type Field, readYaml } from '../../support/yaml.js'
import { type Rule, readBinding, toRule } from './rule.js'

/**
 * Reads Mulang's `expectations:` list of `{ binding, inspection }` as rules for `analyse`.
 * @example
 * analyse(source, parseExpectations(readFileSync('expectations.yml', 'utf8')))
 */
export function parseExpectations(yaml: string): Rule[] {
  need(typeof yaml === 'string', 'parseExpectations', 'YAML text', yaml)
  return listExpectations(readYaml(yaml, 'the YAML of the expectations')).entries.map(readExpectation)
}

/** @internal The entries of a list, which may stand under `expectations:`, and how many `Except:` were left out. */
export function listExpectations(data: Field): { entries: Field[]; exceptions: number } {
  const isWrapped = data.isMapping && !data.get('inspection').given
  if (isWrapped) data.allow(['expectations'], 'a file of expectations')
  // `Except:` switches off one of Mulang's smells. It asks nothing, and there are no smells here.
  const asksSomething = (entry: Field): boolean =>
    !String(entry.get('inspection').value).startsWith('Except:')
  const items = (isWrapped ? data.get('expectations') : data).items()
  const entries = items.filter(asksSomething)
  return { entries, exceptions: items.length - entries.length }
}

/** @internal Reads an entry in Mulang's form, or a rule as `parseExpectations` gives it. */
export function readExpectation(entry: Field): Rule {
  const [inspection, binding, args, expected] = ['inspection', 'binding', 'args', 'expected'].map((key) =>
    entry.get(key),
  ) as [Field, Field, Field, Field]
  entry.allow(['binding', 'inspection', 'args', 'expected'], 'an expectation')
  if (!inspection.given)
    throw entry.error('this expectation has no inspection: write one such as "inspection: UsesIf"')
  if (args.given) args.allow(['name'], 'args')
  if (expected.given && typeof expected.value !== 'boolean')
    throw expected.error('write true or false for expected')

  const text = [inspection.text(), args.get('name').text()].filter(Boolean).join(':')
  const name = binding.text() || '*'
  withPlaceOf(binding, () => readBinding(name))
  const rule = withPlaceOf(inspection, () => toRule(text, name))
  return { ...rule, expected: rule.expected === (expected.value ?? true) }
}

/** @internal Gives any error of `read` the place of `field`. */
export function withPlaceOf<T>(field: Field, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw field.error((error as Error).message)
  }
}
