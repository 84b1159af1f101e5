language: prolog
source: |
  parent(ada, byron).
  first(Child) :- parent(Child, _), !.
expectations:
  - binding: first
    inspection: HasCut
