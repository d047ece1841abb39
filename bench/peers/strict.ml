(* A normaliser by higher-order evaluation, with arguments evaluated before the call. The benchmark
   appends the terms, written as OCaml, so that they are compiled with it. *)
type value = Var of int | App of value * value | Lam of (value -> value)

let[@inline] apply (f : value) (a : value) : value =
  match f with Lam body -> body a | _ -> App (f, a)

let rec equal (depth : int) (left : value) (right : value) : bool =
  match (left, right) with
  | Var x, Var y -> x = y
  | App (f, a), App (g, b) -> equal depth f g && equal depth a b
  | Lam _, _ | _, Lam _ ->
      let x = Var depth in
      equal (depth + 1) (apply left x) (apply right x)
  | _ -> false

let rec size (depth : int) (count : int) : value -> int = function
  | Var _ -> count + 1
  | App (f, a) -> size depth (size depth (count + 1) f) a
  | Lam body -> size (depth + 1) (count + 1) (body (Var depth))
