source: |
  const double = (numbers) => numbers.map((n) => n * 2)
expectations:
  - binding: "*"
    inspection: DeclaresFunction:double
