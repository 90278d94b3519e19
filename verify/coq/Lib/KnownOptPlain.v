(* known-opt as a function of the semi-distances, and that the program answers as it does. *)

Require Import FunctionalExtensionality.
From Spec Require Export KnownOpt.
From Proofs Require Export GraphQueries.

Section KnownOpt.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

Section Graph.
Variable b : T.
Local Notation edge := (edge w b).
Local Notation exact_search := (exact_search n w b).

Definition other_neighbours v := filter (fun u => edge u v) (without v (below n)).

Definition plain_seems_low delta width v :=
  others <- sample_of (without v (below n)) (12 * width) (#n * #n / delta);
  Return (share others (fun u => edge u v) <=? 1 / (2 * width)).

Fixpoint plain_halve stages scans delta width suspects (chosen : option nat) :=
  match stages with O => Return None | S stages' =>
    found <- first_passing suspects (plain_seems_low delta width);
    match found with
    | None => Return (if snd (exact_search scans (below n) (fun _ => 0)) then None else chosen)
    | Some v => if other_neighbours v then Return found
                else plain_halve stages' scans delta (2 * width) (other_neighbours v) found
    end
  end.
End Graph.

Definition plain_known_opt (bound error delta : T) scans :=
  plain_halve (bound + error) n scans delta 2 (below n) None.
End KnownOpt.

(** The program answers as the function does *)

Lemma first_passing_cons {A} x (l : list A) (test : A -> Chance bool) : first_passing (x :: l) test
  = bind (test x) (fun passed => if passed then Return (Some x) else first_passing l test).
Proof.
  unfold first_passing. cbn [first_result]. induction (test x) as [[|] | k p next IH]; try reflexivity.
  cbn [bind]. apply f_equal. now extensionality y.
Qed.

Section Same.
Variables (n : nat) (w distance : nat -> nat -> R) (b delta : R).
Hypothesis some_candidate : (1 <= n)%nat.
Local Notation answer := (answer w distance).

Lemma answer_seems_low width v :
  answer (seems_low n b delta width v) = plain_seems_low n w b delta width v.
Proof.
  unfold seems_low, plain_seems_low. rewrite answer_chain, answer_free. apply f_equal.
  extensionality others. eapply gives_answer, gives_then.
  - apply gives_those. intros u. apply gives_ask_edge.
  - reflexivity.
Qed.

Lemma answer_first_low width suspects :
  answer (first_low n b delta width suspects) = first_passing suspects (plain_seems_low n w b delta width).
Proof.
  induction suspects as [| v rest IH]; [reflexivity |]. cbn [first_low].
  rewrite first_passing_cons, answer_chain, answer_seems_low. apply f_equal.
  extensionality low. now destruct low.
Qed.

Lemma gives_other_neighbours v :
  gives w distance every_question (those (without v (below n)) (fun u => ask_edge b u v))
    (other_neighbours n w b v) (length (without v (below n))).
Proof. apply gives_those. intros u. apply gives_ask_edge. Qed.

Lemma gives_check scans : exists cost,
  gives w distance every_question (ask_exact_search n b scans (below n))
    (exact_search n w b scans (below n) (fun _ => 0)) cost /\ (cost <= scans * (2 * n))%nat.
Proof. apply gives_exact_search; [assumption | apply incl_refl | now rewrite below_length]. Qed.

Lemma answer_halve scans stages : forall width suspects chosen,
  answer (halve n b delta stages scans width suspects chosen)
  = plain_halve n w b stages scans delta width suspects chosen.
Proof.
  induction stages as [| stages IH]; intros width suspects chosen; [reflexivity |].
  cbn [halve plain_halve]. rewrite answer_chain, answer_first_low. apply f_equal.
  extensionality found. destruct found as [v |].
  - rewrite answer_chain, (gives_answer _ _ _ _ _ _ (gives_other_neighbours v)). cbn [bind].
    now destruct (other_neighbours n w b v).
  - destruct chosen; [| now destruct (snd _)]. destruct (gives_check scans) as (cost & Gives & _).
    now rewrite answer_chain, (gives_answer _ _ _ _ _ _ Gives).
Qed.
End Same.

Theorem answer_known_opt n w distance (bound error delta : R) scans : (1 <= n)%nat ->
  answer w distance (known_opt n bound error delta scans) = plain_known_opt n w bound error delta scans.
Proof. intros Some. now apply answer_halve. Qed.
