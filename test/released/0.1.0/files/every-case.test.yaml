extra: CREATE TABLE bolts (size INTEGER);
content: INSERT INTO bolts VALUES (8); SELECT size FROM bolts ORDER BY size;
timeout: 20000
test:
  - type: datasets
    seed: INSERT INTO bolts VALUES (4);
    expected: |
      size
      4
      8
  - type: final_dataset
    query: SELECT count(*) AS n FROM bolts;
    expected: |
      n
      1
  - type: query
    expected: INSERT INTO bolts VALUES (8);
    final_query: SELECT size FROM bolts;
  - type: display
    query: SELECT 1;
