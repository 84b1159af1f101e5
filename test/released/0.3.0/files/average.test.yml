source_file: average.js
timeout: 60000
test:
  - run: average([1, 2])
    gives: 1.5
  - name: refuses an empty list
    run: average([])
    fails: true
  - run: |
      [[1], [2, 4]]
        .map(average)
    gives: [1, 3]
