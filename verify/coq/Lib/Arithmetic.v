(* The operations of [Numbers] on the reals, and some facts about the reals. *)

Require Export Lra Lia Classical_Prop.
From Spec Require Export Probability.
Open Scope R_scope.

(* Show the generic operations as those of the reals. *)
Ltac on_reals := cbn [whole natural add sub mul div ceiling ceiling_log ceiling_ln reals] in *.

Lemma at_most_spec (a b : R) : BoolSpec (a <= b) (b < a) (at_most a b).
Proof. simpl. destruct (Rle_dec a b); constructor; lra. Qed.

Lemma less_spec (a b : R) : BoolSpec (a < b) (b <= a) (less a b).
Proof. unfold less. destruct (at_most_spec b a); now constructor. Qed.

Lemma at_most_true (a b : R) : at_most a b = true <-> a <= b.
Proof. destruct (at_most_spec a b); split; easy || lra. Qed.

Lemma at_most_false (a b : R) : at_most a b = false <-> b < a.
Proof. destruct (at_most_spec a b); split; easy || lra. Qed.

Lemma less_true (a b : R) : less a b = true <-> a < b.
Proof. destruct (less_spec a b); split; easy || lra. Qed.

Lemma less_false (a b : R) : less a b = false <-> b <= a.
Proof. destruct (less_spec a b); split; easy || lra. Qed.

(* Split on each comparison in the goal. *)
Ltac compare_all :=
  repeat match goal with
  | |- context [@less R _ ?a ?b] => destruct (less_spec a b)
  | |- context [@at_most R _ ?a ?b] => destruct (at_most_spec a b)
  | |- context [Nat.eqb ?a ?b] => destruct (Nat.eqb_spec a b)
  | |- context [Nat.ltb ?a ?b] => destruct (Nat.ltb_spec a b)
  end.

Lemma larger_Rmax (a b : R) : larger a b = Rmax a b.
Proof. unfold larger, Rmax. simpl. now destruct (Rle_dec a b). Qed.

Lemma absolute_Rabs (a : R) : absolute a = Rabs a.
Proof. unfold absolute, larger. on_reals. compare_all; split_Rabs; lra. Qed.

Lemma truth (A : Prop) : BoolSpec A (~ A) (if is_true A then true else false).
Proof. destruct (is_true A); constructor; [now apply NNPP | assumption]. Qed.

Definition indicator (A : Prop) : R := if is_true A then 1 else 0.

Lemma indicator_cases A : (A /\ indicator A = 1) \/ (~ A /\ indicator A = 0).
Proof. unfold indicator. destruct (is_true A) as [Yes%NNPP | No]; auto. Qed.

(* Split on each event in the goal. *)
Ltac decide_events :=
  repeat match goal with
  | |- context [indicator ?A] => destruct (indicator_cases A) as [[? ->] | [? ->]]
  end.

(** Signs and quotients *)

Lemma INR_positive k : (1 <= k)%nat -> 1 <= INR k.
Proof. apply (le_INR 1). Qed.

Lemma INR_at_least_two k : (2 <= k)%nat -> 2 <= INR k.
Proof. apply (le_INR 2). Qed.

Lemma div_nonneg a b : 0 <= a -> 0 <= b -> 0 <= a / b.
Proof.
  intros A [B | <-]; unfold Rdiv.
  - apply Rinv_0_lt_compat in B. nra.
  - rewrite Rinv_0. lra.
Qed.

Lemma div_le_iff a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof. intros B. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

Lemma le_div_iff a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof. intros B. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

Lemma div_lt_iff a b c : 0 < b -> a / b < c <-> a < c * b.
Proof. intros B. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

Lemma lt_div_iff a b c : 0 < b -> c < a / b <-> c * b < a.
Proof. intros B. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

(* This holds for b = 0 too. *)
Lemma ratio_within a b c : 0 <= a <= c * b -> 0 <= b -> 0 <= c -> 0 <= a / b <= c /\ a / b * b = a.
Proof.
  intros A [B | <-] C.
  - split; [split | field; lra]; [apply div_nonneg | apply div_le_iff]; lra.
  - replace a with 0 by lra. unfold Rdiv. lra.
Qed.

(* Prove that a product or a quotient is positive. *)
Ltac positive :=
  repeat first [lra | apply Rdiv_lt_0_compat | apply Rmult_lt_0_compat | apply exp_pos].

(** Logarithms and rounding *)

Lemma exp_le a b : a <= b -> exp a <= exp b.
Proof. intros [Less | ->]; [left; now apply exp_increasing | lra]. Qed.

Lemma ln_le a b : 0 < a <= b -> ln a <= ln b.
Proof. intros [A [Less | ->]]; [left; now apply ln_increasing | lra]. Qed.

Lemma ln_positive a : 1 < a -> 0 < ln a.
Proof. intros A. rewrite <- ln_1. apply ln_increasing; lra. Qed.

Lemma ln_quotient a b : 0 < a -> 0 < b -> ln (a / b) = ln a - ln b.
Proof. intros A B. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

Lemma exp_at_most_inverse a x : 0 < x -> ln x <= a -> exp (- a) <= 1 / x.
Proof.
  intros X Bound. rewrite <- (exp_ln (1 / x)) by positive.
  apply exp_le. rewrite ln_quotient, ln_1; lra.
Qed.

Lemma round_up_bounds x : 0 <= x -> x <= INR (round_up x) < x + 1.
Proof.
  intros X. destruct (archimed (- x)) as [Above Near]. unfold round_up.
  assert (up (- x) < 2)%Z by (apply lt_IZR; lra).
  rewrite INR_IZR_INZ, Z2Nat.id, minus_IZR by lia. lra.
Qed.

Lemma round_up_above x : x <= INR (round_up x).
Proof.
  destruct (Rle_dec 0 x); [now apply round_up_bounds |]. pose proof (pos_INR (round_up x)). lra.
Qed.
