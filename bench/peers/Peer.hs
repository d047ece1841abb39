{-# LANGUAGE BangPatterns #-}
{-# LANGUAGE CPP #-}

-- A normaliser by higher-order evaluation. The benchmark writes the terms as Haskell, so that they
-- are compiled with it. With -DSTRICT, arguments are evaluated before the call.
module Peer (Value (Lam), (%), run, selfApply) where

import System.Environment (getArgs)

#ifdef STRICT
data Value = Var !Int | App !Value !Value | Lam !(Value -> Value)
#else
data Value = Var !Int | App !Value Value | Lam !(Value -> Value)
#endif

infixl 9 %

(%) :: Value -> Value -> Value
#ifdef STRICT
Lam body % (!argument) = body argument
#else
Lam body % argument = body argument
#endif
neutral % argument = App neutral argument
{-# INLINE (%) #-}

-- GHC's inliner does not terminate on x % x.
selfApply :: Value -> Value
selfApply x = x % x
{-# NOINLINE selfApply #-}

equal :: Int -> Value -> Value -> Bool
equal !_ (Var x) (Var y) = x == y
equal depth (App f a) (App g b) = equal depth f g && equal depth a b
equal depth (Lam f) g = let !x = Var depth in equal (depth + 1) (f x) (g % x)
equal depth f (Lam g) = let !x = Var depth in equal (depth + 1) (f % x) (g x)
equal _ _ _ = False

-- Counts the nodes of the normal form without building it, as `normalize --summary` does.
size :: Int -> Int -> Value -> Int
size !_ !count (Var _) = count + 1
size depth count (App f a) = size depth (size depth (count + 1) f) a
size depth count (Lam body) = size (depth + 1) (count + 1) (body (Var depth))

run :: (Int -> Value) -> IO ()
run term = do
  terms <- map (term . read) <$> getArgs
  case terms of
    [left, right] -> putStrLn (if equal 0 left right then "equal" else "distinct")
    _ -> print (size 0 0 (head terms))
