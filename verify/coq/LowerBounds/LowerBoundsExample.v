(* The hypotheses of the lower bounds can be met. *)

From Proofs Require Export SampleLowerBound.

(* The mean of f at the number of ones, among t outcomes that are each 1 with this chance. *)
Fixpoint binomial chance t (f : nat -> R) :=
  match t with
  | O => f O
  | S t' =>
      (1 - chance) * binomial chance t' f + chance * binomial chance t' (fun ones => f (S ones))
  end.

(* On two points, the number of ones among the samples is binomial. *)
Lemma E_of_ones p t : distribution 2 p -> forall f,
  E (independent t (draw 2 p)) (fun xs => f (list_sum xs)) = binomial (p 1%nat) t f.
Proof.
  intros Valid. induction t as [| t IH]; intros f; [reflexivity |].
  rewrite E_independent_S, E_draw by assumption. destruct Valid as [_ Total].
  cbn [binomial]. rewrite <- !IH. simpl in *. replace (p O) with (1 - p 1%nat) by lra. lra.
Qed.

Definition vote ones := if 4 <=? ones then 1%nat else O.

(* On one pair with masses 3/4 and 1/4, the majority of seven samples names the member. *)
Lemma majority_learns :
  learns_paired 1 3 (1 / 40) 7 (fun xs => Return (paired 2 (20 * (1 / 40)) (vote (list_sum xs)))).
Proof.
  apply learns_paired_iff. intros j J truth. set (named ones := if vote ones =? j then 1 else 0).
  apply Rle_ge, Rle_trans with (E (independent 7 (draw 2 truth)) (fun xs => named (list_sum xs))).
  - rewrite E_of_ones by (apply (paired_distribution 1); lia || lra).
    destruct j as [| [| j]]; [| | simpl in J; lia].
    all: unfold truth, paired, named; simpl; lra.
  - rewrite Pr_as_E, E_bind. apply E_le. intros xs. unfold named. cbn [E].
    destruct (Nat.eqb_spec (vote (list_sum xs)) j) as [-> | _]; [rewrite TV_self |].
    all: decide_events; lra.
Qed.

(* Equal weights are weights. *)
Lemma equal_weights : returns_weights 8 (fun _ : list nat => Return (fun _ => 1 / 8)).
Proof.
  intros xs. rewrite Pr_as_E. cbn [E].
  destruct (indicator_cases (distribution 8 (fun _ => 1 / 8))) as [[_ ->] | [[] _]].
  - reflexivity.
  - split; [intros | simpl]; lra.
Qed.

Theorem lower_bounds_example_holds : lower_bounds_example.
Proof.
  split; [simpl; lra |]. split; [simpl; lra |]. split; [apply equal_weights |]. split.
  - intros pairs tilt j Pairs Tilt. now apply paired_distribution.
  - eexists. apply majority_learns.
Qed.
