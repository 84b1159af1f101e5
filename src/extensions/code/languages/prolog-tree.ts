// From Tau Prolog's terms to the language-neutral tree.
import { addTo, type CodeNode, type NodeKind } from '../tree.js'
import { DICT_ACCESS } from './prolog-tokens.js'

/** A variable has only an `id`, a number only a `value`, and an atom no `args` in its list. */
export interface PrologTerm {
  id?: string
  /** The name and the number of arguments, such as `append/3`. */
  indicator?: string
  args?: PrologTerm[]
  value?: number
}

/** A clause or a directive. Terms do not know their place, so all nodes in it get its first line. */
export interface PrologClause {
  term: PrologTerm
  line: number
}

/** The built-in predicates whose use an inspection looks for. */
const MEANINGS: Record<string, NodeKind> = {
  'not/1': 'logic',
  '\\+/1': 'logic',
  '!/0': 'cut',
  '=/2': 'unification',
  'forall/2': 'forall',
  'findall/3': 'findall',
  'findall/4': 'findall',
  '->/2': 'if',
  '*->/2': 'if',
  'catch/3': 'try',
  'throw/1': 'raise',
}
const PRINT = /^(?:write|writeln|writeq|print|format)$/
const EVALUATES = /^(?:is|=:=|=\\=|#?(?:[<>]|=<|>=)|#\\?=)\/2$/
const MATH = /^(?:[-+*/^]|\*\*|\/\/|mod|rem|div)$/
/**
 * The arguments that are goals, as `meta_predicate` writes it: a digit is the number of arguments that the goal
 * gets added, and `?` is data.
 */
const GOAL_ARGUMENTS: [indicators: RegExp, modes: string][] = [
  [/^(?:[,;|]|\*?->|forall|foreach|call_cleanup)\/2$/, '00'],
  [
    /^(?:not|\\\+|tnot|not_exists|once|ignore|time|assertion|distinct|reduced|snapshot|transaction|at_halt|undo)\/1$/,
    '0',
  ],
  [
    /^(?:initialization|call_nth|call_residue_vars|call_with_(?:depth|inference)_limit|reset|thread_create)\/\d$/,
    '0',
  ],
  [/^(?:aggregate_all|aggregate)\/4$|^(?:findnsols|group_by)\/[45]$/, '??0'],
  [/^(?:findall|bagof|setof|aggregate_all|aggregate|limit|offset|order_by|distinct|reduced|\^)\/\d$/, '?0'],
  [/^(?:freeze|when|with_output_to|with_mutex|call_with_time_limit)\/2$|^engine_create\/[34]$/, '?0'],
  [/^catch(?:_with_backtrace)?\/3$/, '0?0'],
  [/^setup_call_cleanup\/3$/, '000'],
  [/^setup_call_catcher_cleanup\/4$/, '00?0'],
  [/^(?:include|exclude|partition)\/[34]$|^map_assoc\/2$/, '1'],
  [
    /^phrase\/[23]$|^(?:max_member|min_member|convlist|map_list_to_pairs|map_assoc|call_dcg)\/3$|^partition\/5$/,
    '2',
  ],
  [/^foldall\/4$/, '20'],
  [/^predsort\/3$/, '3'],
]

/** Converts a whole source. The clauses of one name and arity make one predicate, wherever they stand. */
export function convertProgram(clauses: PrologClause[]): CodeNode {
  const predicates = new Map<string, CodeNode[]>()
  const directives: CodeNode[] = []
  for (const { term, line } of clauses) {
    if (/^(?::-|\?-)\/1$/.test(term.indicator ?? '')) {
      directives.push({ kind: 'other', line, children: goal(term.args?.[0] as PrologTerm, line) })
    } else {
      const clause = convertClause(term, line)
      addTo(predicates, `${clause.name}/${clause.arity}`, clause)
    }
  }
  const declared = [...predicates.values()].map((children): CodeNode => {
    const [{ name, arity, line }] = children as [CodeNode]
    return { kind: 'predicate', name, arity, line, children }
  })
  return { kind: 'other', children: [...declared, ...directives] }
}

function convertClause(term: PrologTerm, line: number): CodeNode {
  const isRule = /^(?::-|-->|==?>)\/2$/.test(term.indicator ?? '')
  const [left, body] = (isRule ? term.args : [term]) as [PrologTerm, PrologTerm?]
  // After its head, a `=>` rule may have a guard, and a grammar rule a list to push back.
  const hasMore = isRule && term.id !== ':-' && left.indicator === ',/2'
  const [head, guard] = (hasMore ? left.args : [left]) as [PrologTerm, PrologTerm?]
  const { id: name, args, indicator } = withoutModule(withoutDict(head))
  if (!args || name === DICT_ACCESS || /^(?:[,;.]|->)\/2$/.test(indicator ?? ''))
    throw new SyntaxError(`Expected a fact or a rule on line ${line}`)
  const patterns = args.flatMap((arg): CodeNode[] =>
    arg.args?.length || arg.id === '[]' ? [{ kind: 'pattern', line }] : [],
  )
  // A grammar rule has two hidden arguments.
  const hidden = term.id === '-->' || term.id === '==>' ? 2 : 0
  const children = [
    ...patterns,
    ...args.flatMap((arg) => data(arg, line)),
    ...(guard ? goal(guard, line) : []),
    ...(body ? goal(body, line, hidden) : []),
  ]
  return { kind: isRule ? 'rule' : 'fact', name, arity: args.length + hidden, line, children }
}

/** `Dict.name(X) := Value` declares the function `name` on dicts. */
function withoutDict(head: PrologTerm): PrologTerm {
  const access = head.indicator === ':=/2' ? head.args?.[0] : undefined
  return access?.id === DICT_ACCESS ? (access.args?.[1] as PrologTerm) : head
}

function withoutModule(term: PrologTerm): PrologTerm {
  return term.indicator === ':/2' ? withoutModule(term.args?.[1] as PrologTerm) : term
}

/** A term that is called, with `added` more arguments than it shows. */
function goal(written: PrologTerm, line: number, added = 0): CodeNode[] {
  const term = withoutModule(written)
  const { id: name = '', args, indicator = '' } = term
  // This is two clauses with no space after the first one's full stop.
  if (name === DICT_ACCESS && args?.[0]?.args)
    throw new SyntaxError(`Expected a space after the full stop on line ${line}`)
  if (!args || indicator === './2' || name === '[]') return data(term, line)
  if (indicator === '{}/1' || indicator === '>>/2') return goal(args.at(-1) as PrologTerm, line)
  const isControl = /^(?:[,;|]|\*?->)\/2$|^\\\+\/1$/.test(indicator)
  const modes = /^(?:call|maplist|foldl|scanl)$/.test(name)
    ? [args.length - 1]
    : [...(GOAL_ARGUMENTS.find(([indicators]) => indicators.test(indicator))?.[1] ?? '')].map(Number)
  const inner = args.flatMap((arg, index) => {
    const mode = modes[index] ?? Number.NaN
    if (Number.isNaN(mode)) return data(arg, line, EVALUATES.test(indicator))
    return goal(arg, line, isControl ? added : mode)
  })
  if (name === ',') return inner
  const kind = MEANINGS[indicator] ?? (PRINT.test(name) ? 'print' : undefined)
  const meaning = kind ? [{ kind, name, line }] : []
  const reference = { kind: 'reference', name, arity: args.length + added, line }
  return [{ kind: 'call', name, line, children: [reference, ...meaning, ...inner] }]
}

/** A term that is not called, so that its names refer to no predicate. There is no recursion: lists nest deeply. */
function data(term: PrologTerm, line: number, isEvaluated = false): CodeNode[] {
  const found: CodeNode[] = []
  const terms = [term]
  for (const { id = '', args } of terms) {
    if (id === '_' && !args) found.push({ kind: 'wildcard', spelling: '_', line })
    if (isEvaluated && args?.length)
      found.push({ kind: MATH.test(id) ? 'math' : 'other', spelling: id, line })
    for (const arg of args ?? []) terms.push(arg)
  }
  return found
}
