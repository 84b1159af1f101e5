import '../../hosts/node/guard.js'
import './matcher.js'

export { analyse, type RuleResult } from './analyse.js'
export { checkCode } from './check.js'
export { parseExpectations } from './expectations.js'
export { addInspection } from './inspections.js'
export type { Rule } from './rule.js'
export type { CodeNode, Parser } from './tree.js'
