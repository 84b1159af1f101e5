import type { RunCase } from './cases.js'
import { caseName } from './haskell-module.js'
import { MAX_PRINTED, OUT_OF_MEMORY, OUT_OF_STACK } from './protocol.js'

/**
 * The two have different types of exception. Each defines `attempt`, and two tests for the exceptions with which
 * a solution has not refused its input: `limit`, which has words for them, and `isMistake`.
 */
const EXCEPTIONS = {
  ghc: {
    imports: 'import Control.Exception\nimport System.IO\nimport System.Exit (ExitCode)',
    definitions: `
attempt :: IO a -> (SomeException -> IO a) -> IO a
attempt = catch

limit :: SomeException -> Maybe String
limit e
  | Just StackOverflow <- fromException e = Just "${OUT_OF_STACK}"
  | Just NonTermination <- fromException e = Just "${OUT_OF_STACK}"
  | Just HeapOverflow <- fromException e = Just "${OUT_OF_MEMORY}"
  | Just code <- fromException e = Just ("the solution exited with " ++ show (code :: ExitCode))
  | otherwise = Nothing

isMistake :: SomeException -> Bool
isMistake e
  | Just (NoMethodError _) <- fromException e = True
  | Just (RecConError _) <- fromException e = True
  | otherwise = False`,
  },
  hugs: {
    // Hugs compiles each module that is imported, and these two need the fewest.
    imports:
      'import Hugs.IO\nimport Hugs.Prelude (Exception(..), ArithException(..), AsyncException(..), catchException)',
    definitions: `
attempt :: IO a -> (Exception -> IO a) -> IO a
attempt = catchException

limit :: Exception -> Maybe String
limit (AsyncException StackOverflow) = Just "${OUT_OF_STACK}"
limit NonTermination = Just "${OUT_OF_STACK}"
limit (AsyncException HeapOverflow) = Just "${OUT_OF_MEMORY}"
limit (ExitException code) = Just ("the solution exited with " ++ show code)
limit _ = Nothing

isMistake :: Exception -> Bool
isMistake (NoMethodError _) = True
isMistake (RecConError _) = True
isMistake (ArithException Overflow) = True
isMistake _ = False`,
  },
}

/** The main module, which runs the cases of `Solution`. Its last lines are one for each case, in order. */
export function mainModule(compiler: keyof typeof EXCEPTIONS, cases: readonly RunCase[]): string {
  const { imports, definitions } = EXCEPTIONS[compiler]
  const checks = cases.map(
    ({ gives }, index) =>
      `${caseName(index)} = S.${caseName(index)} ${gives === undefined ? 'fails' : 'gives'}`,
  )
  return `{-# LANGUAGE ExtendedDefaultRules #-}
module Main (main) where
import qualified Solution as S
${imports}
${definitions}

-- Computes a report to its last character, so that no error is left for the time when it is written.
forced :: [String] -> IO [String]
forced parts = let short = map (take ${MAX_PRINTED}) parts in foldr seq (return short) (concat short)

-- Gives the report of an action, or else one of this kind for its error.
catching :: String -> String -> IO [String] -> IO [String]
catching kind lead action = attempt (return () >>= \\_ -> action) $ \\e -> case limit e of
  Just cause -> return ["fatal", cause]
  Nothing -> attempt (return () >>= \\_ -> forced [kindOf e, lead ++ show e]) (\\_ -> return [kind, lead ++ "an error"])
  -- Students write undefined for what they have not done yet.
  where kindOf e = if isMistake e || take 17 (show e) == "Prelude.undefined" then "error" else kind

gives :: (Eq a, Show a) => a -> a -> IO [String]
gives actual expected = catching "error" "gives cannot be evaluated: " $ do
  [wanted] <- forced [show expected]
  catching "raised" "" (forced (if actual == expected then ["same"] else ["different", show actual, wanted]))

fails :: Show a => a -> IO [String]
fails actual = catching "raised" "" (let shown = show actual in foldr seq (forced ["value", shown]) shown)

main :: IO ()
main = do
  token <- getLine
  hSetBuffering stdout (BlockBuffering Nothing)
  let report parts = putStrLn (token ++ show (map (map fromEnum) parts)) >> hFlush stdout
  report ["loaded"]
  mapM_ (>>= report) [${cases.map((_, index) => caseName(index)).join(', ')}]

${checks.join('\n')}`
}
