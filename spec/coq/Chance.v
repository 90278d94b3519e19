(* Programs that toss coins. [x <- first; rest] runs [first], and calls its result x in [rest]. *)

From Spec Require Export Numbers.

(* A program returns, or draws each x < k with chance [chances x] and goes on with [next x]. *)
Inductive Random (T A : Type) :=
  | Return (result : A)
  | Draw (k : nat) (chances : nat -> T) (next : nat -> Random T A).
Arguments Return {T A}.
Arguments Draw {T A}.

Fixpoint bind {T A B} (first : Random T A) (rest : A -> Random T B) : Random T B :=
  match first with
  | Return a => rest a
  | Draw k chances next => Draw k chances (fun x => bind (next x) rest)
  end.
Notation "x <- first ; rest" := (bind first (fun x => rest))
  (at level 81, first at next level, right associativity).

Section Draws.
Context {T : Type} `{Numbers T}.
Local Open Scope number.

Definition draw k (chances : nat -> T) : Random T nat := Draw k chances Return.
Definition uniform k := draw k (fun _ => 1 / #k).
Definition toss (chance : T) :=
  x <- draw 2 (fun x => if x =? O then chance else 1 - chance); Return (x =? O).
Definition choice {A} (none : A) l := i <- uniform (length l); Return (nth i l none).

Fixpoint for_each {A B} (l : list A) (run : A -> Random T B) : Random T (list B) :=
  match l with
  | [] => Return []
  | x :: rest => y <- run x; ys <- for_each rest run; Return (y :: ys)
  end.

Fixpoint independent {A} (t : nat) (trial : Random T A) : Random T (list A) :=
  match t with O => Return [] | S t' => x <- trial; xs <- independent t' trial; Return (x :: xs) end.

Definition with_replacement {A} t (l : list A) :=
  match l with [] => Return [] | x :: _ => independent t (choice x l) end.

Fixpoint without_replacement (t : nat) (l : list nat) : Random T (list nat) :=
  match t with
  | O => Return []
  | S t' => x <- choice O l; xs <- without_replacement t' (without x l); Return (x :: xs)
  end.

(* ⌈a·ln b⌉ draws from l, or the whole of l if that is no more. *)
Definition sample_of {A} (l : list A) (a b : T) :=
  let t := ceiling_ln (length l) a b in
  if (t <? length l)%nat then with_replacement t l else Return l.
End Draws.
