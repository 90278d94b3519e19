(* Programs that pay for what they see. A program is never given the semi-distances or the
   distances: it learns one only by asking, and [run] counts its questions.
   [x <~ first; rest] runs [first], and calls its result x in [rest]. *)

From Spec Require Export Chance.

(* As in the reference, a query on a pair gives both ŵ_{i→j} and ŵ_{j→i}. *)
Inductive Question := Query (i j : nat) | Distance (i j : nat).

Inductive Program (T A : Type) :=
  | Done (result : A)
  | Ask (question : Question) (next : T -> T -> Program T A)
  | Coin (k : nat) (chances : nat -> T) (next : nat -> Program T A).
Arguments Done {T A}.
Arguments Ask {T A}.
Arguments Coin {T A}.

Fixpoint chain {T A B} (first : Program T A) (rest : A -> Program T B) : Program T B :=
  match first with
  | Done a => rest a
  | Ask question next => Ask question (fun x y => chain (next x y) rest)
  | Coin k chances next => Coin k chances (fun x => chain (next x) rest)
  end.
Notation "x <~ first ; rest" := (chain first (fun x => rest))
  (at level 81, first at next level, right associativity).

Definition ask_both {T} i j : Program T (T * T) := Ask (Query i j) (fun x y => Done (x, y)).
Definition ask {T} i j : Program T T := Ask (Query i j) (fun x _ => Done x).
Definition ask_distance {T} i j : Program T T := Ask (Distance i j) (fun x _ => Done x).

(* Coins cost nothing. *)
Fixpoint free {T A} (coins : Random T A) : Program T A :=
  match coins with Return a => Done a | Draw k p next => Coin k p (fun x => free (next x)) end.

Fixpoint each {T A B} (l : list A) (step : A -> Program T B) : Program T (list B) :=
  match l with [] => Done [] | x :: rest => y <~ step x; ys <~ each rest step; Done (y :: ys) end.

(** What a question costs. As in the reference, one about a candidate and itself is free. *)

Definition queries question := match question with Query i j => if i =? j then 0 else 1 | _ => 0 end.
Definition distances question := match question with Distance i j => if i =? j then 0 else 1 | _ => 0 end.
Definition questions question := queries question + distances question.

Section Running.
Context {T : Type}.
Variables (w distance : nat -> nat -> T).

Definition reply question :=
  match question with Query i j => (w i j, w j i) | Distance i j => (distance i j, distance i j) end.

(* The program's answer, with the total price of its questions. *)
Fixpoint run {A} (price : Question -> nat) (program : Program T A) : Random T (A * nat) :=
  match program with
  | Done a => Return (a, 0)
  | Ask question next =>
      later <- run price (next (fst (reply question)) (snd (reply question)));
      Return (fst later, price question + snd later)
  | Coin k chances next => Draw k chances (fun x => run price (next x))
  end.

(* Its answer alone. *)
Fixpoint answer {A} (program : Program T A) : Random T A :=
  match program with
  | Done a => Return a
  | Ask question next => answer (next (fst (reply question)) (snd (reply question)))
  | Coin k chances next => Draw k chances (fun x => answer (next x))
  end.
End Running.
