language: typescript
source: |
  interface Square { side: number }
  const area = ({ side }: Square): number => side * side
expectations:
  - binding: "*"
    inspection: DeclaresFunction:area
  - binding: area
    inspection: Not:UsesLoop
