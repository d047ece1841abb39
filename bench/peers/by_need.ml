(* The normaliser of strict.ml, with each argument evaluated when it is first needed. *)
type value = Var of int | App of value * value Lazy.t | Lam of (value Lazy.t -> value)

let[@inline] apply (f : value) (a : value Lazy.t) : value =
  match f with Lam body -> body a | _ -> App (f, a)

let rec equal (depth : int) (left : value) (right : value) : bool =
  match (left, right) with
  | Var x, Var y -> x = y
  | App (f, a), App (g, b) -> equal depth f g && equal depth (Lazy.force a) (Lazy.force b)
  | Lam _, _ | _, Lam _ ->
      let x = Lazy.from_val (Var depth) in
      equal (depth + 1) (apply left x) (apply right x)
  | _ -> false

let rec size (depth : int) (count : int) : value -> int = function
  | Var _ -> count + 1
  | App (f, a) -> size depth (size depth (count + 1) f) (Lazy.force a)
  | Lam body -> size (depth + 1) (count + 1) (body (Lazy.from_val (Var depth)))
