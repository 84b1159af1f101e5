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
