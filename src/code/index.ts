import './matcher.js'

export { type AnalyseOptions, analyse, type RuleResult } from './analyse.js'
export { type CodeExercise, checkCode } from './check.js'
export { parseExpectations } from './expectations.js'
export { addInspection, type Inspection } from './inspections.js'
export type { Rule } from './rule.js'
export type { CodeNode, Parser } from './tree.js'
