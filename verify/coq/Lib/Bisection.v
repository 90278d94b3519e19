(* The binary search over thresholds, for any solver. *)

Require Import FunctionalExtensionality.
From Spec Require Export Threshold.
From Proofs Require Export Running.

Fixpoint plain_bisect steps (solve : R -> Chance (option nat)) low high (so_far : nat) :=
  match steps with O => Return so_far | S steps' =>
    let middle := (low + high) / 2 in
    found <- solve middle;
    match found with
    | None => plain_bisect steps' solve middle high so_far
    | Some v => plain_bisect steps' solve low middle v
    end
  end.

(* The program answers as this function does. *)
Lemma answer_bisect w distance solve plain steps : (forall b, answer w distance (solve b) = plain b) ->
  forall low high so_far,
  answer w distance (bisect steps solve low high so_far) = plain_bisect steps plain low high so_far.
Proof.
  intros Each. induction steps as [| steps IH]; intros low high so_far; [reflexivity |].
  cbn [bisect plain_bisect]. rewrite answer_chain, Each. apply f_equal.
  extensionality found. destruct found; apply IH.
Qed.

(* So many steps narrow the unit interval to the resolution. *)
Lemma enough_halvings resolution :
  0 < resolution -> 1 / 2 ^ ceiling_log 2 (1 / resolution) <= resolution.
Proof.
  intros Resolution. on_reals. pose proof (round_up_above (ln (1 / resolution) / ln 2)) as Above.
  set (steps := round_up _) in *. apply div_le_iff in Above; [| apply ln_positive; lra].
  rewrite <- ln_pow in Above by lra. apply exp_le in Above.
  pose proof (pow_lt 2 steps ltac:(lra)). rewrite !exp_ln, div_le_iff in Above by positive.
  apply div_le_iff; lra.
Qed.

Section Search.
Variables (size : nat) (value : nat -> R) (top beta : R) (solve : R -> Chance (option nat)).
Hypothesis beta_nonneg : 0 <= beta.
Hypothesis solver : forall b, 0 <= b -> likely beta (solve b) (fun found =>
  match found with Some v => (v < size)%nat /\ value v <= b | None => b <= top end).

(* The lower end never passes [top], and the answer's value never passes the upper end. *)
Lemma bisect_narrows steps : forall low high answer,
  0 <= low <= high -> low <= top -> (answer < size)%nat -> value answer <= high ->
  likely (INR steps * beta) (plain_bisect steps solve low high answer)
    (fun j => (j < size)%nat /\ value j <= top + (high - low) / 2 ^ steps).
Proof.
  induction steps as [| steps IH]; intros low high answer Order Low Answer High.
  { apply likely_return; simpl; [lra | split; [assumption | lra]]. }
  pose proof (pos_INR steps). pose proof (pow_lt 2 steps ltac:(lra)).
  cbn [plain_bisect]. rewrite S_INR.
  eapply (likely_bind beta (INR steps * beta)); [apply solver; lra | | nra | lra].
  intros [v |] Solves.
  - replace ((high - low) / _) with (((low + high) / 2 - low) / 2 ^ steps) by (simpl; field; lra).
    apply IH; try apply Solves; lra.
  - replace ((high - low) / _) with ((high - (low + high) / 2) / 2 ^ steps) by (simpl; field; lra).
    apply IH; assumption || lra.
Qed.
End Search.
