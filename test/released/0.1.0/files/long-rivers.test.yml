extra: CREATE TABLE rivers (name TEXT, km INTEGER);
content_file: long-rivers.sql
test:
  - type: query
    seed: INSERT INTO rivers VALUES ('Limay', 500), ('Paraná', 4880), ('Uruguay', 1838);
    expected: SELECT name FROM rivers WHERE km > 1000 ORDER BY km DESC;
  - type: dataset
    seed: INSERT INTO rivers VALUES ('Colorado', 1000), ('Pilcomayo', 1100), ('Bermejo', 1450);
    expected: |
      name
      Bermejo
      Pilcomayo
