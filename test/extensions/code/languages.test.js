const test = require('tape')
const { expect } = require('tapwright')
const { analyse, loadLanguage, parseExpectations } = require('tapwright/code')

/** For each `binding inspection` or `inspection`, the sources of which it holds, and those of which it does not. */
const HASKELL = {
  'f HasBinding': {
    yes: ['f x = x', 'f = 1', 'a `f` b = a', '(f, g) = pair', 'data P = P { f :: Int }', 'g = f where f = 1'],
    no: ['g f = f', 'f :: Int', 'import M (f)\ng = 1'],
  },
  '<+> HasArity:2': { yes: ['a <+> b = a', '(<+>) a b = a'], no: ['(<+>) a = a'] },
  'f HasArity:2': { yes: ['f 0 b = b\nf a b = a', 'f = \\a b -> a'], no: ['f (a, b) = a', 'f = g'] },
  'DeclaresFunction:pattern': { yes: ['pattern x = x'], no: ['pattern = 1'] },
  'f HasTypeSignature': {
    yes: ['f :: Int\nf = 1', 'f :: Int -> Int', 'g, f :: Int\nf = 1'],
    no: ['f = 1 :: Int', 'g :: Int\ng = 1\nf = g'],
  },
  'f DeclaresTypeSignature': { yes: ['f :: Int\nf = 1'], no: ['g :: Int\nf = 1'] },
  'Name HasTypeDeclaration': { yes: ['type Name = String'], no: ['data Name = Name'] },
  'f HasGuards': {
    yes: ['f 0 = 0\nf x | x > 0 = 1', 'f x = g x where g y | y = 1', 'f | a = 1'],
    no: ['f x = if x then 1 else 2', 'f xs = [x | x <- xs]', 'f x = x\ng x | x = 1'],
  },
  'f HasConditional': { yes: ['f x | x = 1', 'f x = if x then 1 else 2'], no: ['f True = 1'] },
  'f HasComposition': {
    yes: [
      'f = g . h',
      'f = g.h',
      'f = (.g)',
      'f = foldr (.) id',
      'f = not.Data.List.null',
      'f = sum.map (*2).take 1',
    ],
    no: ['f x = g $ h x', 'f = List.sort', 'f = [1.5, 2..9]', "f = '.'"],
  },
  'f HasAnonymousVariable': {
    yes: ['f _ = 1', 'f (x:_) = x', 'f = map (\\_ -> 1)', 'f x = case x of _ -> 1'],
    no: ['f _x = 1', 'f a_b = 1', 'f P{..} = 1'],
  },
  'f HasComprehension': {
    yes: ['f xs = [x * 2 | x <- xs]', 'f xs = [x|x<-xs,x>1]', 'f = do\n  x <- g\n  h x'],
    no: ['f = [1..9]', 'f x = [x||y]'],
  },
  'f HasPatternMatching': {
    yes: ['f 0 = 1', 'f [] = 1', 'f (a, b) = a', 'f (Just a) = a', 'f Red = 1', 'f x = case x of [] -> 1'],
    no: ['f a (b) = (a, b)', 'f = \\x -> Just x', 'f xs = [x | x <- xs]'],
  },
  'f HasDirectRecursion': {
    yes: [
      'f [] = 0\nf (_:xs) = succ . f $ xs',
      'f = 1 : f',
      'a `f` b = b `f` a',
      'f x = g x where g = f',
      'f f = 0\nf x = f x',
    ],
    no: [
      'f f = f 1',
      'f x = f where f = 1',
      'f x = let f = 1 in f',
      'f = List.f',
      'f x = g x\ng x = f x',
      'f = \\f -> f',
    ],
  },
  'f HasUsage:g': {
    yes: ['f = map g', 'f a = a `g` 1', 'f = h\nh = g', 'f = M.g', 'f = [g|a]', 'f 0 = 0\nh = 1\nf n = g n'],
    no: ['f = gg', 'f = 1\nh = g', 'f :: g -> g\nf = 1', 'f h = h\nh = g'],
  },
  'Intransitive:f HasUsage:g': { yes: ['f = a where a = g', 'f = let a = g in a'], no: ['f = a\na = g'] },
  'f.go HasIf': {
    yes: ['f = go where go x = if x then 1 else 2'],
    no: ['f = if a then go else go where go = 1'],
  },
  'Calls:g': { yes: ['f = g 1 2', 'f = h . g', 'f = g $x', 'f = (`g` 2)'], no: ['f = map g', 'f = h $ g'] },
  'Uses:$': { yes: ['f = g $ x', 'f = g $(h x)'], no: ['f = g <$> x'] },
  'Calls:++': { yes: ['f = a ++ b'], no: ['f = a + b'] },
  'Uses:==': { yes: ['f = (== 1)'], no: ['f = (/= 1)'] },
  'Uses:where': { yes: ['f = a where a = 1'], no: ['f = let a = 1 in a'] },
  HasLambda: { yes: ['f = map (\\x -> x)'], no: ['f = map (+ 1)'] },
  HasArithmetic: {
    yes: ['f = (* 2)', 'f x = x `mod` 2', 'f x = -x', 'f x = (x -)'],
    no: ['f = -1', 'f = a ++ b'],
  },
  HasNot: { yes: ['f = not . g'], no: ['f = a && b'] },
  UsesSwitch: { yes: ['f x = case x of 1 -> 2'], no: ['f 1 = 2'] },
  UsesPrint: { yes: ['main = putStrLn a'], no: ['f = show a'] },
}

const PROLOG = {
  'DeclaresFact:p': {
    yes: ['p.', 'p(a) :- q.\np(b).', "'p'(1).", 'p(empty()).', 'p().', 'p(_{a: 1, b: t{}}).'],
    no: ['p(X) :- q(X).', 'q(p).', ':- dynamic p/1.'],
  },
  'DeclaresRule:p': {
    yes: ['p(a).\np(X) :- q(X).', 'p --> [a], q.', 'p(X), X > 0 => q.', 'p, [a] --> q.'],
    no: ['p(a).', 'q :- p.'],
  },
  'DeclaresPredicate:p': { yes: ['p(a).', 'p :- q.', 'm:p(a).'], no: ['q :- p.'] },
  'p HasFact': { yes: ['p(a).'], no: ['p :- q.\nq.'] },
  'p HasRule': { yes: ['p :- q.'], no: ['p.\nq :- p.'] },
  'p HasPredicate': { yes: ['p.'], no: ['q.'] },
  'p HasArity:2': { yes: ['p(a).\np(a, b).'], no: ['p((a, b)).', 'p([a, b]).'] },
  'p HasForall': {
    yes: ['p :- forall(a, b).', 'p :- q.\nq :- \\+ forall(a, b).'],
    no: ['p(forall(a, b)).', 'p.\nq :- forall(a, b).'],
  },
  'p HasFindall': { yes: ['p(L) :- findall(X, (a(X), b(X)), L).'], no: ['p(L) :- bagof(X, a(X), L).'] },
  'p HasNot': {
    yes: ['p :- not(q).', 'p :- \\+q.', 'p :- not(a ; b).', 'p :- \\+ (a, b).'],
    no: ['p :- a \\= b.', 'p(not).'],
  },
  'p HasAnonymousVariable': { yes: ['p(_).', 'p :- q([a|_]).'], no: ['p(_Name).', "p('_')."] },
  'p HasPatternMatching': { yes: ['p([]).', 'p(book(T)) :- q(T).'], no: ['p(X, a).'] },
  'p HasConditional': { yes: ['p :- ( a -> b ; c ).'], no: ['p :- a ; b.'] },
  'p HasDirectRecursion': {
    yes: [
      'p(0).\nq.\np(N) :- M is N - 1, p(M).',
      'p(X) :- forall(q(X, Y), p(Y)).',
      'p(L) :- maplist(p, L).',
      'p --> [a], p.',
    ],
    no: ['p(X) :- p(X, 0).\np(_, _).', 'p(X) :- q(p(X)).', 'p(0).\np(1).'],
  },
  'p HasUsage:q': {
    yes: [
      'p :- a, (b ; q).',
      'p :- findall(X, q(X), _).',
      'p :- setof(X, Y^q(X, Y), _).',
      'p :- call(q, 1).',
      'p :- lists:q.',
      'p :- q().',
      'p(X), q(X) => true.',
      'p(D) :- X = D.a.put(b, point{x: -1}), _{a: Y} :< X, q(Y).',
      'p(L, S) :- predsort(q, L, S).',
      'p(L, M) :- max_member(q, M, L).',
      'p(X) :- limit(1, order_by([asc(X)], q(X))).',
      'p(X) :- offset(1, distinct(q(X))).',
      'p(N) :- aggregate_all(count, X, q(X), N).',
      'p(L) :- findnsols(2, X, q(X), L).',
      'p :- setup_call_cleanup(a, b, q).',
    ],
    no: ['p(q).', 'p :- r(q).', 'p :- findall(q, r, _).', 'p(D) :- r(D.q).', 'p :- max_member(q, [q]).'],
  },
  'p HasCut': { yes: ['p :- q, !.', 'p :- q.\nq :- ( a, ! ; b ).'], no: ['p :- q.', 'p(!).'] },
  'p UsesUnificationOperator': {
    yes: ['p(X) :- X = 1.', 'p(X) :- \\+ X = 1.'],
    no: ['p(X) :- X == 1, X \\= 2, X is 1.', 'p(a = b).'],
  },
  'Uses:=<': { yes: ['p :- 1 =< 2.'], no: ['p :- 1 < 2.'] },
  'Uses:!': { yes: ['p :- q, !.'], no: ['p :- q.'] },
  'Uses:is': { yes: ['p(X) :- X is 1.'], no: ['p(X) :- X = 1.'] },
  HasArithmetic: {
    yes: ['p(X) :- X is 1 + 2.', 'p(X) :- X * 2 > 3.'],
    no: ['p(X) :- X = a-b.', 'p(X) :- X is -1.'],
  },
}

const TYPESCRIPT = {
  'DeclaresFunction:f': {
    yes: [
      'function f<T>(a: T): T { return a }',
      'const f = ((a) => a) as F',
      'namespace A.B { export const f = () => 1 }',
    ],
    no: ['declare function f(): number', 'type f = () => number', 'interface I { f(): number }'],
  },
  'DeclaresMethod:m': {
    yes: ['class A { private m(): void {} }'],
    no: ['abstract class A { abstract m(): void }'],
  },
  'Declares:A': { yes: ['type A = 1', 'interface A {}', 'enum A { B }'], no: ['let a: A'] },
  'DeclaresTypeAlias:A': { yes: ['export type A = 1'], no: ['interface A {}'] },
  'f HasArity:1': {
    yes: ['function f(this: A, a?: 1) {}', 'class A { f(a: 1) {} }'],
    no: ['function f(a: 1): 1\nfunction f(a: 1, b?: 2) {}'],
  },
  'f HasTypeSignature': {
    yes: ['function f(): void {}', 'const f: F = () => 1', 'const f = (): 1 => 1', 'let f: number'],
    no: ['function f(a: 1) {}', 'const f = 1 as number'],
  },
  'f HasDirectRecursion': {
    yes: ['function f<T>() { f<T>() }', 'function f() { f!() }'],
    no: ['function f() { g<typeof f>() }'],
  },
  'Uses:A': {
    yes: ['A as B', 'class C extends A<B> {}', 'class C { constructor(private a = A) {} }'],
    no: ['let a: A', 'b as A', 'f<A>()', 'class C implements A { [key: string]: A }', 'type B = A'],
  },
  'Assigns:a': { yes: ['(a as A) = 1', 'a!++'], no: ['let a: A'] },
  UsesIf: { yes: ['const a: A = b ? 1 : 2'], no: ['type A = B extends C ? 1 : 2'] },
}

const LANGUAGES = {
  haskell: {
    table: HASKELL,
    quote: (text) => `-- ${text.replaceAll('\n', ' ')}\n{- ${text} -}\nzz = ${JSON.stringify(text)}`,
  },
  prolog: {
    table: PROLOG,
    quote: (text) => `% ${text.replaceAll('\n', ' ')}\n/* ${text} */\nzz(${JSON.stringify(text)}).`,
  },
  typescript: { table: TYPESCRIPT, quote: (text) => `/* ${text} */ ${JSON.stringify(text)}` },
}

function holds(language, source, question) {
  const [inspection, binding] = question.split(' ').reverse()
  return analyse(source, [{ inspection, binding, expected: true }], { language })[0].actual
}

test('Haskell must be loaded first, and the others need not be', async (t) => {
  t.throws(() => holds('haskell', 'f = 1', 'Not:HasIf'), /write await loadLanguage\('haskell'\) first/)
  t.throws(() => holds('haskel', 'f = 1', 'HasIf'), /unknown language 'haskel': write one of/)
  t.match(await loadLanguage('ruby').catch(String), /unknown language 'ruby'/)
  const globals = Reflect.ownKeys(globalThis)
  t.ok(holds('prolog', 'p.', 'p HasBinding') && holds('typescript', 'let p: 1', 'p HasBinding'))
  await Promise.all([loadLanguage('haskell'), loadLanguage('haskell')])
  t.ok(holds('Haskell', 'p = 1', 'p HasBinding'))
  t.deepEqual(Reflect.ownKeys(globalThis), globals, 'no parser leaves a global')
  t.doesNotThrow(() => require('tau-prolog').create(), "a test's own Tau Prolog still works")
})

for (const [language, { table, quote }] of Object.entries(LANGUAGES)) {
  test(`in ${language} each inspection holds where it should, and never for words in strings and comments`, (t) => {
    for (const [question, { yes, no }] of Object.entries(table)) {
      const wrong = [...yes, ...no, ...yes.map(quote)].filter(
        (source) => holds(language, source, question) !== yes.includes(source),
      )
      t.deepEqual(wrong, [], question)
    }
    t.end()
  })
}

test("rules in yukigo's two forms are answered on Haskell", (t) => {
  const answers = (source, rules) =>
    analyse(source, rules, { language: 'haskell' }).map(({ passed, actual }) => ({ passed, actual }))
  const [yes, no] = [true, false].map((actual) => ({ passed: true, actual }))
  const byArgs = [
    { inspection: 'HasBinding', args: { name: 'half' }, expected: false },
    { inspection: 'HasBinding', args: { name: 'triple' }, expected: true },
  ]
  t.deepEqual(answers('triple k = 3 * k', byArgs), [no, yes])
  const rules = parseExpectations(`expectations:
- !ruby/hash:ActiveSupport::HashWithIndifferentAccess
  binding: cubes
  inspection: HasLambdaExpression
- { binding: cube, inspection: HasArithmetic }
- { binding: half, inspection: "Not:HasBinding" }
- { binding: cube, inspection: "Uses:k" }
- { binding: bare, inspection: "Uses:map" }`)
  const source =
    'cubes :: [Int] -> [Int]\ncubes ks = map (\\k -> k ^ 3) ks\n\ncube k = k ^ 3\nbare = map cube'
  t.deepEqual(answers(source, rules), [yes, yes, no, yes, yes])
  t.end()
})

test('code parses as students type it', (t) => {
  for (const { language, source } of [
    { language: 'haskell', source: '\ufeffaño ñu\r\n\t| ñu = 1\r\n  \r\n\t| otherwise = Árbol\r\n' },
    { language: 'haskell', source: 'an\u0303o = a\n\twhere\ta = b\n\t\tb = 1\n                c = 2' },
    { language: 'haskell', source: '    otro = 1\n    año\u00a0= 2\n  ' },
    { language: 'haskell', source: "año = [x|x<-g] where g = ['|']\n                     h = [1|a=='['||b]" },
    { language: 'haskell', source: 'año = g.h where g = id\n                h = id' },
    {
      language: 'haskell',
      source:
        '{-# LANGUAGE QuasiQuotes #-}\nmodule M where\nimport qualified Data.Map as M\ninfixl 5 +++\n-- | 😀\naño = [q|a ) b|]',
    },
    { language: 'prolog', source: '\ufeffniño(josé).\r\naño(Ñu) :-\r\n\tniño(Ñu). % ¿sí?\r\n' },
    {
      language: 'prolog',
      source: ':- module(m, []).\n:- dynamic p/1, q/2.\n:- discontiguous año/1.\naño(table).',
    },
    {
      language: 'prolog',
      source:
        ":- meta_predicate año(0).\nM.twice() := Y :- Y is M.x * 16'FF + 1r3.\naño(X) :- X #> 1 #\\/ X #< 0.",
    },
    {
      language: 'prolog',
      source: ':- op(700, xfx, [ama, odia]).\nana ama luis.\naño(X) :- X #= 1_000, X in 1..2.',
    },
    {
      language: 'prolog',
      source: `año('it''s. \\e', "a\\"b", 0'a, 0' , 1.0e3, 99999999999999999999, [ ], {a}).%`,
    },
    {
      language: 'prolog',
      source: ':- initialization(halt).\naño :- forall(a, b -> c ; d), X =.. [a|B], X is 2 ** -1 mod(2).',
    },
    {
      language: 'typescript',
      source: '\ufeff/// <reference types="x" />\r\nimport type A from "a"\r\n\t@sealed class año {}',
    },
  ]) {
    t.ok(holds(language, source, 'año HasBinding'), JSON.stringify(source))
  }
  t.end()
})

test('a syntax error names its line', (t) => {
  for (const { language, source, line } of [
    { language: 'haskell', source: 'f = 1\n\ng x = x +\nh = 2', line: 3 },
    { language: 'haskell', source: 'f = 1\ng = 2\nh x = if x then 1', line: 3 },
    { language: 'haskell', source: 'f :: Int\nf = 1\ng = (1\nh = 2\n', line: 3 },
    { language: 'haskell', source: 'f = 1\ng = "open\nh = 2\n', line: 2 },
    { language: 'haskell', source: 'f x\n  | x = 1\n| otherwise = 2', line: 3 },
    { language: 'haskell', source: 'f = 1\n g y = 2', line: 2 },
    { language: 'haskell', source: 'f = 1\r\ng x == 1', line: 2 },
    { language: 'haskell', source: 'f = 1\ng x = where', line: 2 },
    { language: 'haskell', source: 'f = 1\ng x =\n', line: 2 },
    { language: 'haskell', source: 'f = 1\n{- open\ng = 2', line: 2 },
    { language: 'prolog', source: 'p(a).\n/* a\nb */ p(b)', line: 3 },
    { language: 'prolog', source: 'p(a)\np(b).', line: 2 },
    { language: 'prolog', source: 'p(a).\np(b).p(c).', line: 2 },
    { language: 'prolog', source: 'p(a).\np :- q(b).p(c).', line: 2 },
    { language: 'prolog', source: 'p(a).\np(X) :-\n  q(X,).', line: 3 },
    { language: 'prolog', source: 'p(a).\np(X) :- q(X),.', line: 2 },
    { language: 'prolog', source: 'p(a).\np(b.', line: 2 },
    { language: 'prolog', source: 'p(a).\nPadre(b).', line: 2 },
    { language: 'prolog', source: 'p(a).\np(b), p(c).', line: 2 },
    { language: 'prolog', source: "p(a).\np('open).", line: 2 },
    { language: 'prolog', source: 'p(a).\n/* open', line: 2 },
    { language: 'typescript', source: 'let a: A\nlet b: = 1', line: 2 },
  ]) {
    const cause = new RegExp(`^SyntaxError: the source does not parse: .* on line ${line}\\b`)
    t.throws(() => holds(language, source, 'Not:HasIf'), cause, JSON.stringify(source))
  }
  t.end()
})

test('toPassInspection takes a language', (t) => {
  const source = 'f = 1\ng x\n  | x = 1'
  t.doesNotThrow(() => expect(source).toPassInspection('HasGuards', { language: 'haskell' }))
  t.doesNotThrow(() =>
    expect(source).not.toPassInspection('HasGuards', { language: 'haskell', binding: 'f' }),
  )
  t.throws(
    () => expect(source).toPassInspection('Not:HasGuards', { language: 'haskell' }),
    /uses guards, on line 3/,
  )
  t.throws(
    () => expect('p(a).').toPassInspection('DeclaresRule:p', { language: 'prolog' }),
    /does not declare a rule for p: p on line 1 is a predicate with 1 parameter$/,
  )
  t.throws(
    () => expect(source).not.toPassInspection('HasIf', { lang: 'haskell' }),
    /the options \{ binding, language \}/,
  )
  t.end()
})
