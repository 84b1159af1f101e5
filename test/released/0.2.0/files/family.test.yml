language: prolog
source: |
  parent(inés, tomás).
  grown(tomás).
  carefree(Person) :- parent(Person, _), forall(parent(Person, Child), grown(Child)).
expectations:
  - binding: "*"
    inspection: DeclaresRule:carefree
  - binding: carefree
    inspection: HasForall
