// Parses Prolog with the term reader of Tau Prolog. Nothing is consulted, so no directive runs.
import { readFileSync } from 'node:fs'
import { compileFunction } from 'node:vm'
import { resolvePeer } from '../../../support/peer.js'
import type { Parser } from '../tree.js'
import { clausesOf, DICT_ACCESS, type PrologToken } from './prolog-tokens.js'
import { convertProgram, type PrologClause, type PrologTerm } from './prolog-tree.js'

/** The part of Tau Prolog that is used. It has no types, and `__operators` is not documented. */
interface Tau {
  create(): { thread: object; __operators: Operators }
  parser: {
    expression(
      thread: object,
      tokens: PrologToken[],
      start: number,
      priority: string,
      isNested: boolean,
    ): { len?: number; value: PrologTerm }
  }
}

/** By priority and name, the types of an operator, such as `xfx`. */
type Operators = Record<number, Record<string, string[]>>

/** Tau Prolog assigns these without declaring them. */
const GLOBALS = ['tau', 'nodejs'].flatMap((prefix) =>
  ['file_system', 'user_input', 'user_output', 'user_error'].map((name) => `${prefix}_${name}`),
)
/** What SWI-Prolog and its library clpfd add to the standard's operators. */
const SWI_OPERATORS = [
  { priority: 1200, type: 'xfx', names: '=> ==>' },
  { priority: 1150, type: 'fx', names: 'dynamic discontiguous initialization multifile public table' },
  {
    priority: 1150,
    type: 'fx',
    names: 'meta_predicate module_transparent thread_initialization thread_local volatile',
  },
  { priority: 1100, type: 'xfy', names: '|' },
  { priority: 800, type: 'xfx', names: ':=' },
  { priority: 760, type: 'yfx', names: '#<==>' },
  { priority: 750, type: 'xfy', names: '#==> #<==' },
  { priority: 740, type: 'yfx', names: '#\\/ #/\\' },
  { priority: 710, type: 'fy', names: '#\\' },
  { priority: 700, type: 'xfx', names: '=@= \\=@= as :< >:< #= #\\= #< #> #=< #>= in ins' },
  { priority: 500, type: 'yfx', names: 'xor' },
  { priority: 450, type: 'xfx', names: '..' },
  { priority: 400, type: 'yfx', names: 'rdiv divmod' },
  { priority: 100, type: 'yfx', names: DICT_ACCESS },
  // Tau Prolog reads a number's sign as an operator, and so would refuse `2 ** -1`.
  { priority: 200, type: 'xfy', names: '**' },
]

/** Loads the parser for Prolog. */
export function loadProlog(): Parser {
  const tau = loadTau()
  return { parse: (source) => convertProgram(readClauses(tau, source)) }
}

/** Loads a private copy in which the globals are parameters. A test may use Tau Prolog itself, and need its globals. */
function loadTau(): Tau {
  const filename = resolvePeer('tau-prolog', 'reading Prolog')
  const module = { exports: {} }
  compileFunction(readFileSync(filename, 'utf8'), ['module', 'require', ...GLOBALS], { filename })(
    module,
    require,
  )
  return module.exports as Tau
}

function readClauses(tau: Tau, source: string): PrologClause[] {
  const { thread, __operators: operators } = tau.create()
  for (const { priority, type, names } of SWI_OPERATORS) define(operators, priority, type, names.split(' '))
  return Array.from(clausesOf(source), (tokens) => {
    const { len, value: term } = tau.parser.expression(thread, tokens, 0, '1200', true)
    if (len === undefined) throw syntaxError(term)
    const extra = tokens[len]
    if (extra)
      throw new SyntaxError(
        `Expected an operator, a comma or a full stop before ${extra.raw} on line ${extra.line + 1}`,
      )
    if (term.indicator === ':-/1') defineDeclared(operators, term)
    return { term, line: (tokens[0] as PrologToken).line + 1 }
  })
}

function define(operators: Operators, priority: number, type: string, names: string[]): void {
  const known = operators[priority] ?? {}
  for (const name of names) {
    // A name may be a prefix operator, such as `fy`, and an infix one, such as `xfy`, at once.
    const others = Object.hasOwn(known, name)
      ? known[name]?.filter(({ length }) => length !== type.length)
      : []
    known[name] = [...(others ?? []), type]
  }
  operators[priority] = known
}

/** Adds the operators of each `op/3` in a directive, which the later clauses may use. */
function defineDeclared(operators: Operators, term: PrologTerm): void {
  const [priority, type, names] = term.args ?? []
  if (term.indicator === 'op/3' && priority?.value && type?.id && names)
    define(operators, priority.value, type.id, atomsIn(names))
  else for (const inner of term.args ?? []) defineDeclared(operators, inner)
}

function atomsIn({ id = '[]', args = [] }: PrologTerm): string[] {
  return args.length > 0 ? args.flatMap(atomsIn) : id === '[]' ? [] : [id]
}

/** Reads `error(syntax_error(Problem), [line(Line) | _])`. */
function syntaxError({ args: [error, place] = [] }: PrologTerm): SyntaxError {
  const problem = error?.args?.[0]?.id?.replace('unfounded', 'unexpected')
  return new SyntaxError(`${problem} on line ${place?.args?.[0]?.args?.[0]?.value}`)
}
