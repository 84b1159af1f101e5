import { MAX_MEMORY_MB, OUT_OF_MEMORY, OUT_OF_STACK } from './protocol.js'

/**
 * The Prolog that loads a solution and runs its cases. Each report is a list of atoms. Its base is `system`, so that
 * the solution's own `member/2` or `append/3` does not stand in for the library's.
 */
export const DRIVER = String.raw`
:- module(tapwright, []).
:- set_module(base(system)).
:- set_prolog_flag(stack_limit, ${MAX_MEMORY_MB * 2 ** 20}).
:- dynamic loading/0, load_error/1.

% SWI-Prolog prints an error in a file and loads the rest, which would hide the cause.
:- multifile user:message_hook/3.
user:message_hook(Term, Kind, _) :-
    tapwright:loading,
    ( Kind == error ; Term = init_goal(goal_raised(_), _, _) ),
    tapwright:note_error(Term).

note_error(Term) :-
    (   Term = error(syntax_error(What), file(File, Line, _, _))
    ->  words(error(syntax_error(What), _), Words)
    ;   ( Term = init_goal(goal_raised(Error), _, File:Line) ; Term = initialization_error(_, Error, File:Line) )
    ->  words(Error, Words)
    ;   words(Term, Words),
        ( source_location(File, Line) -> true ; true )
    ),
    ( File == '/extra.pl' -> Part = ' of extra' ; Part = '' ),
    ( var(Line) -> Text = Words ; format(atom(Text), '~w, on line ~w~w', [Words, Line, Part]) ),
    assertz(load_error(Text)).

% As one file, both can have clauses of the same predicate. But a module has to be a file of its own.
files(['/solution.pl']) :- size_file('/extra.pl', 0), !.
files(['/extra.pl', '/solution.pl']) :- ( is_module('/extra.pl') ; is_module('/solution.pl') ), !.
files(['/both.pl']).

is_module(File) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), catch(read(In, First), _, fail), close(In)),
    subsumes_term((:- module(_, _)), First).

load(Report) :-
    files(Files),
    assertz(loading),
    catch(load_files(user:Files, [encoding(utf8)]), Error, note_error(Error)),
    retractall(loading),
    ( load_error(Text) -> Report = [unloadable, Text] ; Report = [loaded] ).

case(Run, Gives, Report) :-
    ( source_file_property('/solution.pl', module(Module)) -> true ; Module = user ),
    catch(
        ( read_part(run, Run, Module, Goal, Names),
          ( callable(Goal) -> true ; mistake('run is not a goal: write it without quotes', []) ),
          wanted(Gives, Module, Names, Wanted),
          catch(try(Wanted, Module:Goal, Names, Report), Error, raised(Error, Report))
        ),
        mistake(Text),
        Report = [error, Text]).

read_part(Key, Text, Module, Term, Names) :-
    Options = [module(Module), variable_names(Names), subterm_positions(Position)],
    catch(term_string(Term, Text, Options), error(Error, _),
        ( words(error(Error, _), Words), mistake('~w is not a term: ~w', [Key, Words]) )),
    arg(2, Position, End),
    ( sub_atom(Text, End, _, 0, After) -> split_string(After, "", " \t\n.", [Rest]) ; Rest = "" ),
    ( ( Rest == "" ; sub_string(Rest, 0, 1, _, "%") ) -> true ; mistake('~w goes on after a full stop', [Key]) ).

mistake(Format, Arguments) :- format(atom(Text), Format, Arguments), throw(mistake(Text)).

wanted('', _, _, failure) :- !.
wanted(Gives, Module, Names, Wanted) :-
    read_part(gives, Gives, Module, Term, Own),
    (   ( Term == true ; Term == false )
    ->  Wanted = truth(Term)
    ;   is_list(Term)
    ->  shown(Names, Shown),
        findall(Solution, ( '$member'(Item, Term), written_solution(Item, Own, Shown, Solution) ), Solutions),
        Wanted = solutions(Solutions)
    ;   mistake('for Prolog, write true, false or a list of solutions after "gives:", such as [X = a, X = b]', [])
    ).

% As at the top level, a variable that starts with an underscore is no part of a solution.
shown([], []).
shown([Name = Value|Names], Shown) :-
    ( sub_atom(Name, 0, 1, _, '_') -> Shown = Rest ; Shown = [Name = Value|Rest] ),
    shown(Names, Rest).

% A solution is written as bindings, or as just the value where the goal has one variable.
written_solution(Item, Own, Shown, Solution) :-
    (   share_variables(Own, Shown), is_bindings(Item, Shown), call(Item)
    ->  true
    ;   Shown = [_ = Value], \+ ( nonvar(Item), Item = (Left = _), var(Left) )
    ->  Value = Item
    ;   Shown == [], Item == true
    ->  true
    ;   mistake('write each solution with the variables of the goal, as in [(X = a, Y = 1), (X = b, Y = 2)]', [])
    ),
    frozen_copy(Shown, Solution).

share_variables([], _).
share_variables([Name = Variable|Own], Shown) :-
    ignore(memberchk(Name = Variable, Shown)),
    share_variables(Own, Shown).

is_bindings(Item, _) :- var(Item), !, fail.
is_bindings((First, Rest), Shown) :- is_bindings(First, Shown), is_bindings(Rest, Shown).
is_bindings(Left = _, Shown) :- '$member'(_ = Variable, Shown), Variable == Left.

% Two solutions are the same if they differ only in the names of their free variables.
frozen_copy(Term, Copy) :- copy_term_nat(Term, Copy), numbervars(Copy, 0, _, [singletons(true)]).

try(failure, Goal, Names, Report) :-
    (   call(Goal)
    ->  shown(Names, Shown), frozen_copy(Shown, Solution), solution_text(Solution, Text), Report = [value, Text]
    ;   Report = [raised, false]
    ).
try(truth(Wanted), Goal, _, Report) :-
    ( call(Goal) -> Actual = true ; Actual = false ),
    ( Actual == Wanted -> Report = [same] ; Report = [different, Actual, Wanted] ).
try(solutions(Wanted), Goal, Names, Report) :-
    shown(Names, Shown),
    % A goal may have no end of solutions.
    length(Wanted, Count), Limit is Count + 20,
    once(findnsols(Limit, Solution, ( call(Goal), frozen_copy(Shown, Solution) ), Found)),
    msort(Found, Actual), msort(Wanted, Expected),
    (   Actual == Expected
    ->  Report = [same]
    ;   list_text(Actual, Got), list_text(Expected, Text),
        ( length(Found, Limit) -> format(atom(Where), 'only the first ~w were looked for', [Limit]) ; Where = '' ),
        Report = [different, Got, Text, Where]
    ).

list_text(Solutions, Text) :-
    findall(Part, ( '$member'(Solution, Solutions), solution_text(Solution, Part) ), Parts),
    atomic_list_concat(Parts, ', ', Inner),
    format(atom(Text), '[~w]', [Inner]).

solution_text([], true) :- !.
solution_text(Solution, Text) :-
    Options = [quoted(true), numbervars(true), cycles(true), spacing(next_argument), priority(699)],
    findall(Part, ( '$member'(Name = Value, Solution), format(atom(Part), '~w = ~W', [Name, Value, Options]) ), Parts),
    atomic_list_concat(Parts, ', ', Inner),
    ( Parts = [_] -> Text = Inner ; format(atom(Text), '(~w)', [Inner]) ).

% Code that calls what is missing, or that meets a limit, has not refused its input.
raised(error(resource_error(_), Context), [fatal, Text]) :- !,
    ( is_dict(Context, stack_overflow) -> Text = '${OUT_OF_STACK}' ; Text = '${OUT_OF_MEMORY}' ).
raised(error(existence_error(procedure, Name), _), [error, Text]) :- !,
    format(atom(Text), 'the predicate ~q is not defined', [Name]).
raised(error(type_error(evaluable, Name/Arity), _), [error, Text]) :- Arity > 0, Name \== '[|]', !,
    format(atom(Text), 'the function ~q is not defined', [Name/Arity]).
raised(Error, [raised, Text]) :- words(Error, Text).

words(Error, Text) :-
    (   Error = error(Formal, _),
        catch('$messages':translate_message(error(Formal, _), Lines, []), _, fail)
    ->  with_output_to(string(Printed), print_message_lines(current_output, '', Lines)),
        normalize_space(atom(Text), Printed)
    ;   format(atom(Text), '~q', [Error])
    ).
`
