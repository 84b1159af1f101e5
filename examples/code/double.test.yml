source_file: double.js
expectations:
  - binding: "*"
    inspection: DeclaresFunction:doubleAll
  - binding: doubleAll
    inspection: Calls:map
  - binding: doubleAll
    inspection: Not:UsesLoop
  - binding: Intransitive:doubleAll
    inspection: Not:UsesMath
test:
  - run: doubleAll([1, 2])
    gives: [2, 4]
  - name: refuses what is no list
    run: doubleAll(null)
    fails: true
