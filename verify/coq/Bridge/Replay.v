(* Run the algorithms on rationals, with the coins that the reference drew. *)

Require Import Floats Uint63.
From Proofs Require Export Rationals.
Close Scope R_scope.
Open Scope Q_scope.

(** The two logarithms *)

Fixpoint powers_below fuel (base power x : Q) : nat :=
  match fuel with
  | S fuel' => if Qle_bool x power then O else S (powers_below fuel' base (power * base) x)
  | O => O
  end.

Definition as_float (a : Q) : float :=
  (SF2Prim (binary_normalize prec emax (Qnum a) 0 false)
   / SF2Prim (binary_normalize prec emax (Zpos (Qden a)) 0 false))%float.

(* The series of ln((1 + z)/(1 − z)), for z of at most 1/3. *)
Definition series (z : float) : float :=
  let odd k := of_uint63 (of_Z (2 * Z.of_nat k + 1)%Z) in
  (2 * z * fold_right (fun k rest => 1 / odd k + z * z * rest) 0 (below 20))%float.

Definition float_ln (x : float) : float :=
  let (part, shifted) := frshiftexp x in
  (series ((part - 1) / (part + 1))
   + (of_uint63 shifted - of_uint63 (of_Z FloatOps.shift)) * series (1 / 3))%float.

Fixpoint count_up cap (x : float) : nat :=
  match cap with S cap' => if (0 <? x)%float then S (count_up cap' (x - 1)%float) else O
    | O => O end.

(* A scale below 1 cuts the numbers of draws, so that small cases are sampled and not counted. *)
Definition scaled (scale : Q) := rationals
  (fun base => powers_below 200 base 1)
  (fun cap a b => count_up cap (as_float (scale * a) * float_ln (as_float b))%float).

(** Coins *)

(* A uniform choice of x among k, or a uniform point of [0, 1). *)
Inductive Drawn := Index (k x : N) | Point (u : Q).

Fixpoint outcome_at k (chances : nat -> Q) x (u : Q) : nat :=
  match k with
  | S k' => if Qle_bool (chances x) u then outcome_at k' chances (S x) (Qred (u - chances x)) else x
  | O => x
  end.

(* The result, if the program asks for exactly these coins. *)
Fixpoint replay {A} (coins : list Drawn) (run : Random Q A) : option A :=
  match coins, run with
  | [], Return a => Some a
  | Point u :: later, Draw k chances next => replay later (next (outcome_at k chances O u))
  | Index count x :: later, Draw k chances next =>
      if (N.of_nat k =? count)%N && Qeq_bool (chances (N.to_nat x)) (1 / inject_Z (Z.of_N count))
      then replay later (next (N.to_nat x)) else None
  | _, _ => None
  end.

(** Inputs, and answers as lists of numbers *)

#[export] Instance unscaled : Numbers Q := scaled 1.

Definition vector (l : list Q) i := nth i l 0.
Definition matrix (rows : list (list Q)) i := vector (nth i rows []).
Definition rows_of size (f : nat -> nat -> Q) := map (fun i => map (f i) (below size)) (below size).

Definition observed (counts : list N) :=
  let outcomes := below (length counts) in
  map (empirical (flat_map (fun x => repeat x (N.to_nat (nth x counts 0%N))) outcomes)) outcomes.

Definition index (j : nat) : list Q := [natural j].
Definition flag (b : bool) : Q := if b then 1 else 0.
Definition maybe (found : option nat) := match found with Some j => index j | None => [-1] end.
Definition on_coins {A} coins (run : Random Q A) (answer : A -> list Q) :=
  match replay coins run with Some a => answer a | None => [] end.
(* The answer of a program on an oracle, followed by its number of queries. *)
Definition counted {A} coins w distance (program : Program Q A) (answer : A -> list Q) :=
  on_coins coins (run w distance queries program) (fun r => answer (fst r) ++ index (snd r)).

(* Run an experiment on a table, whose outcomes are below d, and count what it uses as it goes.
   It is given the samples in order, and gives [None] if it asks for more. *)
Fixpoint on_table {A} d (H : nat -> nat -> Q) given (run : Experiment Q nat A) (samples draws densities : Q) :=
  match run with
  | Finish a => Return (Some (a, [samples; draws; densities]))
  | Flip k chances next => Draw k chances (fun x => on_table d H given (next x) samples draws densities)
  | Sample next =>
      match given with
      | x :: later => on_table d H later (next x) (samples + 1) draws densities
      | [] => Return None
      end
  | DrawFrom i next => Draw d (H i) (fun x => on_table d H given (next x) samples (draws + 1) densities)
  | Density i x next => on_table d H given (next (H i x)) samples draws (densities + 1)
  end.

(* Its answer, followed by its numbers of samples, draws and densities. A draw takes one coin. *)
Definition performed {A} coins d H given (run : Experiment Q nat A) (answer : A -> list Q) :=
  on_coins coins (on_table d H given run 0 0 0)
    (fun found => match found with Some (a, used) => answer a ++ used | None => [] end).

Definition printed := map (fun a => (Qnum a, Zpos (Qden a))).
