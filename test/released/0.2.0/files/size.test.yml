source_file: size.hs
expectations:
  - binding: size
    inspection: HasTypeSignature
  - binding: size
    inspection: HasDirectRecursion
  - binding: size
    inspection: HasPatternMatching
  - binding: size
    inspection: Not:HasUsage:length
