-- The rivers of more than 1,000 km, longest first.
SELECT name FROM rivers WHERE km > 1000 ORDER BY km DESC;
