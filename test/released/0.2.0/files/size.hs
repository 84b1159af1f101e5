size :: [a] -> Int
size [] = 0
size (_:rest) = succ . size $ rest
